package dev.sxg.cert.internal.pkcs11;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.NativeLongByReference;
import com.sun.jna.ptr.PointerByReference;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The few functions of a PKCS#11 module that signing needs. No other class may name JNA, which is
 * optional. The structures used here have no padding on any platform.
 */
final class Cryptoki {
  static final long USER = 1;
  static final long CONTEXT_SPECIFIC = 2;

  private static final int LONG = NativeLong.SIZE;
  private static final int POINTER = Native.POINTER_SIZE;
  private static final int TRIPLE = 2 * LONG + POINTER;
  private static final long OS_LOCKING_OK = 2;
  private static final long SERIAL_SESSION = 4;
  private static final long ATTRIBUTE_SENSITIVE = 0x11;
  private static final long ATTRIBUTE_TYPE_INVALID = 0x12;
  private static final long USER_ALREADY_LOGGED_IN = 0x100;
  private static final long ALREADY_INITIALIZED = 0x191;
  private static final int MAX_SLOTS = 4096;
  private static final int MAX_OBJECTS = 32;
  private static final int MAX_VALUE_BYTES = 1 << 16;

  // A module is initialised once in a process, and must stay loaded.
  private static final Map<Path, Cryptoki> LOADED = new HashMap<>();

  /** The functions, with their places in CK_FUNCTION_LIST. */
  private enum Call {
    C_Initialize(0),
    C_GetSlotList(4),
    C_GetTokenInfo(6),
    C_OpenSession(12),
    C_CloseSession(13),
    C_Login(18),
    C_GetAttributeValue(24),
    C_FindObjectsInit(26),
    C_FindObjects(27),
    C_FindObjectsFinal(28),
    C_SignInit(42),
    C_Sign(43);

    private final int place;

    Call(int place) {
      this.place = place;
    }
  }

  /** What CK_TOKEN_INFO says of the token in a slot. */
  record Token(
      long slot,
      String label,
      String manufacturer,
      String model,
      String serial,
      long flags,
      long maxSessions) {
    boolean needsLogin() {
      return (flags & 0x4) != 0;
    }

    boolean hasPinPad() {
      return (flags & 0x100) != 0;
    }

    boolean isInitialized() {
      return (flags & 0x400) != 0;
    }
  }

  @SuppressWarnings("UnusedVariable") // JNA unloads a library that nothing refers to.
  private final NativeLibrary library;

  private final Pointer functions;

  private Cryptoki(NativeLibrary library) throws TokenException {
    this.library = library;
    PointerByReference list = new PointerByReference();
    long code = library.getFunction("C_GetFunctionList").invokeInt(new Object[] {list});
    if (code != 0 || list.getValue() == null) {
      throw new TokenException("C_GetFunctionList", code);
    }
    // The pointers follow a version of two bytes, and only Windows packs them against it.
    functions = list.getValue().share(Platform.isWindows() ? 2 : POINTER);
    try (Memory arguments = new Memory(5L * POINTER + LONG)) {
      arguments.clear();
      arguments.setNativeLong(4L * POINTER, ulong(OS_LOCKING_OK));
      require(Call.C_Initialize, invoke(Call.C_Initialize, arguments), ALREADY_INITIALIZED);
    }
  }

  static synchronized Cryptoki load(Path file) throws SxgException, TokenException {
    Path absolute = file.toAbsolutePath();
    Cryptoki module = LOADED.get(absolute);
    if (module == null) {
      if (!Files.isRegularFile(absolute)) {
        throw unusable("names no file");
      }
      try {
        module = new Cryptoki(NativeLibrary.getInstance(absolute.toString()));
      } catch (UnsatisfiedLinkError e) {
        throw unusable("is not a PKCS#11 library that loads on this system");
      }
      LOADED.put(absolute, module);
    }
    return module;
  }

  /** Returns the tokens that are present and answer. */
  List<Token> tokens() throws TokenException {
    NativeLongByReference count = new NativeLongByReference(ulong(0));
    // Modules look for new slots only when they are asked for the count.
    call(Call.C_GetSlotList, (byte) 1, null, count);
    count.setValue(ulong(MAX_SLOTS));
    List<Token> tokens = new ArrayList<>();
    try (Memory slots = new Memory((long) MAX_SLOTS * LONG);
        Memory info = new Memory(512)) {
      call(Call.C_GetSlotList, (byte) 1, slots, count);
      for (long slot : ulongs(slots, count)) {
        if (invoke(Call.C_GetTokenInfo, ulong(slot), info) == 0) {
          tokens.add(
              new Token(
                  slot,
                  padded(info, 0, 32),
                  padded(info, 32, 32),
                  padded(info, 64, 16),
                  padded(info, 80, 16),
                  unsigned(info.getNativeLong(96)),
                  unsigned(info.getNativeLong(96 + LONG))));
        }
      }
    }
    return tokens;
  }

  long openSession(long slot) throws TokenException {
    NativeLongByReference session = new NativeLongByReference();
    call(Call.C_OpenSession, ulong(slot), ulong(SERIAL_SESSION), null, null, session);
    return unsigned(session.getValue());
  }

  /** Closes a session, which may be gone already. */
  void closeSession(long session) {
    invoke(Call.C_CloseSession, ulong(session));
  }

  /** Logs in; an empty PIN leaves it to the token's own keypad. */
  void login(long session, long user, byte[] pin) throws TokenException {
    byte[] given = pin.length == 0 ? null : pin;
    long code = invoke(Call.C_Login, ulong(session), ulong(user), given, ulong(pin.length));
    require(Call.C_Login, code, USER_ALREADY_LOGGED_IN);
  }

  /** Returns the first objects that have all of these attributes. */
  List<Long> find(long session, Map<Long, byte[]> attributes) throws TokenException {
    long at = (long) TRIPLE * attributes.size();
    long size = at + attributes.values().stream().mapToLong(value -> value.length + 8L).sum() + 8;
    try (Memory template = new Memory(size);
        Memory found = new Memory((long) MAX_OBJECTS * LONG)) {
      long index = 0;
      for (Map.Entry<Long, byte[]> attribute : attributes.entrySet()) {
        byte[] value = attribute.getValue();
        at = (at + 7) & ~7L;
        template.write(at, value, 0, value.length);
        Pointer place = new Pointer(Pointer.nativeValue(template) + at);
        setTriple(template, TRIPLE * index++, attribute.getKey(), place, value.length);
        at += value.length;
      }
      call(Call.C_FindObjectsInit, ulong(session), template, ulong(attributes.size()));
      NativeLongByReference count = new NativeLongByReference();
      call(Call.C_FindObjects, ulong(session), found, ulong(MAX_OBJECTS), count);
      call(Call.C_FindObjectsFinal, ulong(session));
      return ulongs(found, count);
    }
  }

  /** Returns an attribute's value, which is empty if the object has none to show. */
  byte[] attribute(long session, long object, long type) throws TokenException {
    try (Memory template = new Memory(TRIPLE);
        Memory value = new Memory(MAX_VALUE_BYTES)) {
      setTriple(template, 0, type, value, MAX_VALUE_BYTES);
      Call call = Call.C_GetAttributeValue;
      long code = invoke(call, ulong(session), ulong(object), template, ulong(1));
      if (code == ATTRIBUTE_SENSITIVE || code == ATTRIBUTE_TYPE_INVALID) {
        return new byte[0];
      }
      require(call, code, 0);
      int length = template.getNativeLong(LONG + POINTER).intValue();
      return length <= 0 ? new byte[0] : value.getByteArray(0, length);
    }
  }

  void signInit(long session, long mechanism, long key) throws TokenException {
    try (Memory chosen = new Memory(TRIPLE)) {
      setTriple(chosen, 0, mechanism, null, 0);
      call(Call.C_SignInit, ulong(session), chosen, ulong(key));
    }
  }

  byte[] sign(long session, byte[] data) throws TokenException {
    byte[] signature = new byte[256];
    NativeLongByReference length = new NativeLongByReference(ulong(signature.length));
    call(Call.C_Sign, ulong(session), data, ulong(data.length), signature, length);
    return Arrays.copyOf(signature, length.getValue().intValue());
  }

  /** Returns a CK_ULONG as the value of an attribute. */
  static byte[] ulongBytes(long value) {
    try (Memory memory = new Memory(LONG)) {
      memory.setNativeLong(0, ulong(value));
      return memory.getByteArray(0, LONG);
    }
  }

  private void call(Call call, @Nullable Object... arguments) throws TokenException {
    require(call, invoke(call, arguments), 0);
  }

  private long invoke(Call call, @Nullable Object... arguments) {
    Function function = Function.getFunction(functions.getPointer((long) call.place * POINTER));
    return unsigned((NativeLong) function.invoke(NativeLong.class, arguments));
  }

  private static void require(Call call, long code, long harmless) throws TokenException {
    if (code != 0 && code != harmless) {
      throw new TokenException(call.name(), code);
    }
  }

  /** Fills a CK_ATTRIBUTE or a CK_MECHANISM, which have one layout. */
  private static void setTriple(
      Memory memory, long at, long type, @Nullable Pointer value, int length) {
    memory.setNativeLong(at, ulong(type));
    memory.setPointer(at + LONG, value);
    memory.setNativeLong(at + LONG + POINTER, ulong(length));
  }

  private static List<Long> ulongs(Memory memory, NativeLongByReference count) {
    List<Long> values = new ArrayList<>();
    for (long i = 0; i < unsigned(count.getValue()); i++) {
      values.add(unsigned(memory.getNativeLong(i * LONG)));
    }
    return values;
  }

  private static String padded(Memory memory, int at, int length) {
    return new String(memory.getByteArray(at, length), UTF_8).replace('\0', ' ').stripTrailing();
  }

  private static NativeLong ulong(long value) {
    return new NativeLong(value, true);
  }

  private static long unsigned(NativeLong value) {
    return LONG == Long.BYTES ? value.longValue() : Integer.toUnsignedLong(value.intValue());
  }

  private static SxgException unusable(String fault) {
    return new SxgException(
        Reason.KEY_UNREADABLE,
        "the module-path of the PKCS#11 URI " + fault,
        "give the full path of the token's library, such as /usr/lib/softhsm/libsofthsm2.so,"
            + " and put & before the next attribute");
  }
}
