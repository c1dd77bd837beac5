(*  Title:      glue-sml/wire/websocket.ML

A WebSocket client for binary messages (RFC 6455). Plain Standard ML. One thread at a time.
*)

signature ISACHECK_WEBSOCKET =
sig
  type T
  exception CLOSED of string
  val connect: {host: string, token: string} -> BinIO.instream * BinIO.outstream -> T
  val send: T -> string -> unit
  val send_pieces: T -> string list -> unit
  val flush: T -> unit
  val receive: T -> string
  val close: T -> unit
  val abort: T -> unit
  val close_streams: BinIO.instream * BinIO.outstream -> unit
end;

structure Isacheck_WebSocket: ISACHECK_WEBSOCKET =
struct

datatype T = Socket of {input: BinIO.instream, output: BinIO.outstream, random: int -> string};

exception CLOSED of string;

val continuation = 0 and binary = 2 and closing = 8 and ping = 9 and pong = 10;
val fragment_size = 0x10000;

fun guarded f x =
  f x handle IO.Io {cause = OS.SysErr (reason, _), ...} => raise CLOSED reason
    | IO.Io _ => raise CLOSED "the connection is closed"
    | OS.SysErr (reason, _) => raise CLOSED reason;

fun read input n =
  let val s = Byte.bytesToString (guarded BinIO.inputN (input, n))
  in if size s = n then s else raise CLOSED "the connection was cut" end;

fun write output s = guarded BinIO.output (output, Byte.stringToBytes s);
fun flush (Socket {output, ...}) = guarded BinIO.flushOut output;

(*Masks protect proxies from web scripts. Neither occurs here, so the clock is seed enough.*)
fun random_source () =
  let
    val state = Array.array (1, Word32.fromLargeInt (Time.toMicroseconds (Time.now ())));
    fun next _ =
      let val x = Array.sub (state, 0) * 0w1664525 + 0w1013904223
      in Array.update (state, 0, x); Char.chr (Word32.toInt (Word32.>> (x, 0w24))) end;
  in fn n => CharVector.tabulate (n, next) end;

fun connect {host, token} (input, output) =
  let
    val random = random_source ();
    val key = Isacheck_Handshake.base64 (random 16);
    val socket = Socket {input = input, output = output, random = random};
    fun response s =
      if String.isSuffix "\r\n\r\n" s orelse size s > 4096 then s else response (s ^ read input 1);
    val _ =
      write output (String.concatWith "\r\n"
       ["GET /stream HTTP/1.1", "Host: " ^ host, "Upgrade: websocket", "Connection: Upgrade",
        "Sec-WebSocket-Key: " ^ key, "Sec-WebSocket-Version: 13",
        "Authorization: Bearer " ^ token, "", ""]);
    val _ = flush socket;
    val answer = response "";
  in
    if not (String.isPrefix "HTTP/1.1 101" answer) then
      raise CLOSED ("the handshake was refused: " ^ hd (String.fields (fn c => c = #"\r") answer))
    else if String.isSubstring (Isacheck_Handshake.accept key) answer then socket
    else raise CLOSED "the handshake has a wrong answer"
  end;

fun big_endian 0 _ = ""
  | big_endian k n = big_endian (k - 1) (n div 256) ^ String.str (Char.chr (n mod 256));

fun number s = CharVector.foldl (fn (c, n) => 256 * n + Char.ord c) 0 s;

fun send_frame (Socket {output, random, ...}) final opcode payload =
  let
    val n = size payload;
    val mask = random 4;
    val mask_bytes = Byte.stringToBytes mask;
    fun masked (i, b) =
      Word8.xorb (b, Word8Vector.sub (mask_bytes, Word.toInt (Word.andb (Word.fromInt i, 0w3))));
    val length =
      if n < 126 then big_endian 1 (128 + n)
      else if n < 0x10000 then "\254" ^ big_endian 2 n
      else "\255" ^ big_endian 8 n;
  in
    write output (big_endian 1 ((if final then 128 else 0) + opcode) ^ length ^ mask);
    write output (Byte.bytesToString (Word8Vector.mapi masked (Byte.stringToBytes payload)))
  end;

(*one message, which blocks while the receiver is behind*)
fun send_pieces socket pieces =
  let
    fun from opcode _ [] = send_frame socket true opcode ""
      | from opcode i (all as piece :: rest) =
          if size piece - i > fragment_size then
           (send_frame socket false opcode (String.substring (piece, i, fragment_size));
            from continuation (i + fragment_size) all)
          else
           (send_frame socket (null rest) opcode (String.extract (piece, i, NONE));
            if null rest then () else from continuation 0 rest);
  in from binary 0 pieces end;

fun send socket message = send_pieces socket [message];

fun receive (socket as Socket {input, ...}) =
  let
    fun frames parts =
      let
        val _ = flush socket;
        val first = number (read input 1);
        val payload =
          read input
            (case number (read input 1) of
              126 => number (read input 2)
            | 127 => number (read input 8)
            | n => if n < 128 then n else raise CLOSED "the server masked a frame");
        val opcode = first mod 16;
      in
        if opcode = ping then (send_frame socket true pong payload; frames parts)
        else if opcode = pong then frames parts
        else if opcode = closing then
          raise CLOSED (if size payload > 2 then String.extract (payload, 2, NONE) else "closed")
        else if opcode <> (if null parts then binary else continuation) then
          raise CLOSED "the server sent an unexpected frame"
        else if first >= 128 then String.concat (rev (payload :: parts))
        else frames (payload :: parts)
      end;
  in frames [] end;

fun quietly f x = guarded f x handle CLOSED _ => ();

(*The input goes first and takes the socket with it, so unsent output cannot block.*)
fun close_streams (input, output) = (quietly BinIO.closeIn input; quietly BinIO.closeOut output);

fun abort (Socket {input, output, ...}) = close_streams (input, output);

fun close socket =
  (quietly (fn () => (send_frame socket true closing (big_endian 2 1000); flush socket)) ();
   abort socket);

end;
