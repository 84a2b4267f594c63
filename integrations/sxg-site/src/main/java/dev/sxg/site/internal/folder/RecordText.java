package dev.sxg.site.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Text;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.site.internal.folder.FolderRecord.Announced;
import dev.sxg.site.internal.folder.FolderRecord.Earlier;
import dev.sxg.site.internal.folder.FolderRecord.Made;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The text of the record and its journal. In version 2 each line ends in its CRC-32, and the
 * record's last line counts the others, so damage shows and costs only the lines that it hit.
 * Version 1 had neither.
 */
final class RecordText {
  private static final String MAGIC = "sxg-state ";
  private static final int VERSION = 2;
  private static final String NONE = "-";

  static final String FIRST_LINE = MAGIC + VERSION + "\n";

  private final FolderRecord state;
  private long version = VERSION;
  private int taken;
  private int counted = -1;
  private @Nullable String damage;

  private RecordText(FolderRecord state) {
    this.state = state;
  }

  /** Returns the sound lines of a record, or an empty record if there is none. */
  static FolderRecord read(Path file, Consumer<String> warn) throws IOException {
    RecordText reader = new RecordText(new FolderRecord());
    if (reader.takeAll(file)) {
      if (reader.version == 1 ? reader.state.lost : reader.counted < 0) {
        reader.note("it is cut short");
      } else if (reader.version > 1 && reader.counted != reader.taken - 1) {
        reader.note("lines were added or removed");
      }
      reader.state.complete = reader.version == VERSION && reader.damage == null;
      reader.report(file, warn);
    }
    return reader.state;
  }

  /** Adds what a run that did not finish wrote down. */
  static void readJournal(Path file, FolderRecord state, Consumer<String> warn) throws IOException {
    RecordText reader = new RecordText(state);
    if (Files.exists(file) && Files.size(file) > 0 && reader.takeAll(file)) {
      state.complete &= reader.damage == null;
      reader.report(file, warn);
    }
  }

  static byte[] encode(FolderRecord state) {
    List<String> lines = new ArrayList<>();
    if (!state.url.isEmpty()) {
      lines.add(line("site", state.url, state.source));
    }
    lines.add(line("validity-data", state.validityData));
    state.chains.forEach((name, until) -> lines.add(line("chain", name, until)));
    state.exchanges.forEach(
        (name, made) ->
            lines.add(
                line(
                    "exchange",
                    escape(name),
                    made.url(),
                    made.version(),
                    made.lifetime(),
                    digest(state, made))));
    state.plain.forEach(name -> lines.add(line("plain", escape(name))));
    state.earlier.forEach((version, old) -> lines.add(earlier(version, old)));
    state.withdrawn.forEach(payload -> lines.add(line("withdrawn", payload)));
    lines.add(line("end", lines.size()));
    return FIRST_LINE.concat(String.join("", lines)).getBytes(UTF_8);
  }

  static String announced(FolderRecord state, String name, Announced next) {
    Made made = next.made();
    return line(
        "next",
        escape(name),
        made.url(),
        made.version(),
        made.lifetime(),
        digest(state, made),
        next.until());
  }

  static String earlier(String version, Earlier old) {
    return line("earlier", escape(old.name()), old.url(), version, old.until());
  }

  /** Returns whether the file exists. */
  private boolean takeAll(Path file) throws IOException {
    String text;
    try {
      text = Text.decode(Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      return false;
    }
    List<String> lines = text.lines().map(String::strip).toList();
    takeFirst(file, lines.isEmpty() ? "" : lines.get(0));
    // Only its line end shows that the last line of version 1 is whole.
    boolean cut = version == 1 && !text.endsWith("\n") && !text.endsWith("\r");
    for (int i = 1; i < lines.size() - (cut ? 1 : 0); i++) {
      try {
        if (!lines.get(i).isEmpty()) {
          take((version == 1 ? lines.get(i) : proven(lines.get(i))).split(" ", -1));
          taken++;
        }
      } catch (IllegalArgumentException e) {
        note("line " + (i + 1) + " is cut short or changed");
      }
    }
    if (cut) {
      note("line " + lines.size() + " is cut short");
    }
    return true;
  }

  private void takeFirst(Path file, String line) throws FileSystemException {
    if (!line.matches(MAGIC + "[1-9][0-9]{0,17}")) {
      note("line 1 is cut short or changed");
      return;
    }
    version = Long.parseLong(line.substring(MAGIC.length()));
    if (version > VERSION) {
      throw new FileSystemException(
          file.toString(), null, "was written by a newer sxg; upgrade, or use another folder");
    }
  }

  private void take(String[] fields) {
    switch (fields[0] + "/" + (fields.length - 1)) {
      case "site/2" -> {
        state.url = fields[1];
        state.source = fields[2];
      }
      case "validity-data/1" -> {
        require(fields[1].equals("true") || fields[1].equals("false"));
        state.validityData = Boolean.parseBoolean(fields[1]);
        state.lost = false;
      }
      case "chain/2" -> state.chains.put(hashName(fields[1]), Long.parseLong(fields[2]));
      case "exchange/4", "exchange/5" -> state.exchanges.put(unescape(fields[1]), made(fields));
      case "next/6" ->
          state.announced.put(
              unescape(fields[1]), new Announced(made(fields), Long.parseLong(fields[6])));
      case "plain/1" -> state.plain.add(below(unescape(fields[1])));
      case "earlier/4" ->
          state.earlier.put(
              hashName(fields[3]),
              new Earlier(unescape(fields[1]), fields[2], Long.parseLong(fields[4])));
      case "withdrawn/2" -> state.withdrawn.add(fields[1] + " " + fields[2]);
      case "end/1" -> counted = Integer.parseInt(fields[1]);
      default -> require(false);
    }
  }

  private Made made(String[] fields) {
    Made made = new Made(fields[2], hashName(fields[3]), Long.parseLong(fields[4]));
    require(made.lifetime() > 0);
    if (fields.length > 5 && !fields[5].equals(NONE)) {
      state.digests.put(made.version(), fields[5]);
    }
    return made;
  }

  private void note(String what) {
    damage = damage == null ? what : damage;
  }

  private void report(Path file, Consumer<String> warn) {
    if (damage != null) {
      warn.accept(
          file.getFileName() + " is damaged: " + damage + "; only its sound lines are used");
    }
  }

  private static String digest(FolderRecord state, Made made) {
    return state.digests.getOrDefault(made.version(), NONE);
  }

  private static String line(String kind, Object... fields) {
    StringBuilder out = new StringBuilder(kind);
    for (Object field : fields) {
      out.append(' ').append(field);
    }
    String sum = checksum(out.toString());
    return out.append(' ').append(sum).append('\n').toString();
  }

  private static String proven(String line) {
    int space = line.lastIndexOf(' ');
    require(space > 0 && checksum(line.substring(0, space)).equals(line.substring(space + 1)));
    return line.substring(0, space);
  }

  private static String checksum(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }

  private static String hashName(String text) {
    require(FolderRecord.isHashName(text));
    return text;
  }

  /** A plain file is deleted by its name, which therefore must not lead out of the folder. */
  private static String below(String name) {
    for (String part : name.split("/", -1)) {
      require(!part.isEmpty() && (!part.startsWith(".") || part.equals(".well-known")));
    }
    require(name.indexOf('\0') < 0);
    return name;
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("a damaged line");
    }
  }

  private static String escape(String name) {
    return PercentEncoding.encodeSegment(name).replace("%2F", "/");
  }

  private static String unescape(String field) {
    return new String(PercentEncoding.decode(field), UTF_8);
  }
}
