package dev.sxg.jetty.gateway.internal.signing;

import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The versions that the operator has withdrawn, from a file that every replica is given. */
public final class WithdrawnVersions {
  public static final Reason UNREADABLE =
      Reason.of("validity.withdrawals", "3.6", "The list of withdrawn versions can be read");

  private static final int MAX_BYTES = 4 << 20;
  private static final Pattern LINE =
      Pattern.compile("(?:(?:https://[^\\s#]+/)?([\\w-]{24}))?\\s*(?:#.*)?", Pattern.DOTALL);

  private final @Nullable Path file;
  private volatile Set<String> versions = Set.of();
  private volatile @Nullable Check failure;
  private byte @Nullable [] content;

  public WithdrawnVersions(@Nullable Path file) throws IOException {
    this.file = file;
    if (file != null) {
      read(file);
    }
  }

  public boolean contains(String version) {
    return versions.contains(version);
  }

  public @Nullable Check failure() {
    return failure;
  }

  /** Reads the file again. While it is missing or has a bad line, no withdrawal is undone. */
  public void reload() {
    try {
      // A pipe can be read only once.
      if (file != null && (Files.isRegularFile(file) || !Files.exists(file))) {
        read(file);
      }
      failure = null;
    } catch (SxgException e) {
      note(e.report().failures().get(0));
    } catch (IOException e) {
      note(Check.failed(UNREADABLE, file + " can't be read", "put it back"));
    }
  }

  private void note(Check problem) {
    if (failure == null) {
      System.getLogger(WithdrawnVersions.class.getName()).log(Level.WARNING, problem.message());
    }
    failure = problem;
  }

  private void read(Path from) throws IOException {
    byte[] now = SmallFiles.read(from, MAX_BYTES, UNREADABLE);
    if (Arrays.equals(now, content)) {
      return;
    }
    Set<String> listed = new HashSet<>();
    List<Integer> bad = new ArrayList<>();
    List<String> lines = Text.decode(now).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      Matcher line = LINE.matcher(lines.get(i).strip());
      if (!line.matches()) {
        bad.add(i + 1);
      } else if (line.group(1) != null) {
        listed.add(line.group(1));
      }
    }
    if (!bad.isEmpty()) {
      listed.addAll(versions);
    }
    versions = listed;
    content = bad.isEmpty() ? now : null;
    if (!bad.isEmpty()) {
      throw new SxgException(
          UNREADABLE,
          from + ": line " + bad.get(0) + " is not a version",
          "give the exchange's validity URL, or its last 24 characters");
    }
  }
}
