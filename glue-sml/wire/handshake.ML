(*  Title:      glue-sml/wire/handshake.ML

The key and the answer of the WebSocket handshake (RFC 6455, section 4). Plain Standard ML.
*)

signature ISACHECK_HANDSHAKE =
sig
  val base64: string -> string
  val accept: string -> string
end;

structure Isacheck_Handshake: ISACHECK_HANDSHAKE =
struct

fun base64 s =
  let
    val alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fun byte i = if i < size s then Char.ord (String.sub (s, i)) else 0;
    fun digit k =
      let
        val i = 6 * k div 8;
        val pair = Word.fromInt (256 * byte i + byte (i + 1));
        val bits = Word.toInt (Word.>> (pair, Word.fromInt (10 - 6 * k mod 8))) mod 64;
      in if i < size s then String.sub (alphabet, bits) else #"=" end;
  in CharVector.tabulate (4 * ((size s + 2) div 3), digit) end;

(*for messages of fewer than 8192 bytes*)
fun sha1 s =
  let
    open Word32;
    infix << >> andb orb xorb;
    fun rotate x n = (x << n) orb (x >> Word.- (0w32, n));
    fun byte x = Char.chr (toInt (x andb 0wxff));
    val bits = fromInt (size s) * 0w8;
    val zeros = CharVector.tabulate (Int.+ (Int.mod (Int.- (55, size s), 64), 6), fn _ => #"\000");
    val padded = s ^ "\128" ^ zeros ^ String.implode [byte (bits >> 0w8), byte bits];
    fun words (a :: b :: c :: d :: rest) =
          List.foldl (fn (x, w) => (w << 0w8) + fromInt (Char.ord x)) 0w0 [a, b, c, d] :: words rest
      | words _ = [];
    fun rounds 80 _ state = state
      | rounds t window (a, b, c, d, e) =
          let
            fun w i = List.nth (window, i);
            val (f, k) =
              (case Int.div (t, 20) of
                0 => ((b andb c) orb (notb b andb d), 0wx5A827999)
              | 1 => (b xorb c xorb d, 0wx6ED9EBA1)
              | 2 => ((b andb c) orb (b andb d) orb (c andb d), 0wx8F1BBCDC)
              | _ => (b xorb c xorb d, 0wxCA62C1D6));
            val next = rotate (w 13 xorb w 8 xorb w 2 xorb w 0) 0w1;
          in
            rounds (Int.+ (t, 1)) (tl window @ [next])
              (rotate a 0w5 + f + e + k + w 0, a, rotate b 0w30, c, d)
          end;
    fun blocks [] state = state
      | blocks ws (state as (a, b, c, d, e)) =
          let val (a', b', c', d', e') = rounds 0 (List.take (ws, 16)) state
          in blocks (List.drop (ws, 16)) (a + a', b + b', c + c', d + d', e + e') end;
    val (a, b, c, d, e) =
      blocks (words (String.explode padded))
        (0wx67452301, 0wxEFCDAB89, 0wx98BADCFE, 0wx10325476, 0wxC3D2E1F0);
    fun bytes x = String.implode (map (fn n => byte (x >> n)) [0w24, 0w16, 0w8, 0w0]);
  in String.concat (map bytes [a, b, c, d, e]) end;

fun accept key = base64 (sha1 (key ^ "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"));

end;
