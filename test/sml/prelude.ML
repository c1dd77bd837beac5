(* The hook's plain Standard ML, and what the tests need around it. Run from the package's root. *)

val () = List.app use ["glue-sml/wire/msgpack.ML", "glue-sml/wire/handshake.ML", "glue-sml/wire/websocket.ML"];

structure Msgpack = Isacheck_Msgpack;
structure WebSocket = Isacheck_WebSocket;
datatype value = datatype Msgpack.value;

val getenv = valOf o OS.Process.getEnv;

fun read_file name =
  let val file = BinIO.openIn name
  in Byte.bytesToString (BinIO.inputAll file) before BinIO.closeIn file end;

fun print_hex s =
  print (String.translate (StringCvt.padLeft #"0" 2 o Int.fmt StringCvt.HEX o Char.ord) s ^ "\n");

(*what Isabelle's Socket_IO gives the hook*)
fun streams port =
  let
    val socket : Socket.active INetSock.stream_sock = INetSock.TCP.socket ();
    val _ = Socket.connect (socket, INetSock.toAddr (valOf (NetHostDB.fromString "127.0.0.1"), port));
    val reader =
      BinPrimIO.RD {name = "socket", chunkSize = 4096, readVec = SOME (fn n => Socket.recvVec (socket, n)),
        readArr = NONE, readVecNB = NONE, readArrNB = NONE, block = NONE, canInput = NONE, avail = fn () => NONE,
        getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE, close = fn () => (), ioDesc = NONE};
    val writer =
      BinPrimIO.WR {name = "socket", chunkSize = 4096, writeVec = SOME (fn v => Socket.sendVec (socket, v)),
        writeArr = SOME (fn a => Socket.sendArr (socket, a)), writeVecNB = NONE, writeArrNB = NONE, block = NONE,
        canOutput = NONE, getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE, close = fn () => (), ioDesc = NONE};
  in
    (BinIO.mkInstream (BinIO.StreamIO.mkInstream (reader, Word8Vector.fromList [])),
     BinIO.mkOutstream (BinIO.StreamIO.mkOutstream (writer, IO.BLOCK_BUF)))
  end;

fun connect () =
  WebSocket.connect {host = "127.0.0.1:" ^ getenv "PORT", token = getenv "TOKEN"}
    (streams (valOf (Int.fromString (getenv "PORT"))));

(*prints why the connection ended, if that is how f ends*)
fun reporting f = ignore (f ()) handle WebSocket.CLOSED reason => print ("closed: " ^ reason ^ "\n");
