package dev.sxg.site.internal.withdraw;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.PlainCopies;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.RunOutcome;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the holders of a resource's exchanges to stop using them (section 3.6). */
public final class Withdrawal {
  /** A current version. It has no head if only the record knows it, as in an empty output. */
  private record Current(String name, String url, String version, @Nullable ExchangeHead head) {
    String source() {
      return Layout.sourceName(name, url);
    }
  }

  /** A resource as the user named it: by its URL, or by the path of its source or exchange. */
  private record Target(Optional<String> url, String path) {
    static Target of(String text) {
      return new Target(
          WebUrl.parse(text).map(url -> url.withoutFragment().toString()),
          text.replaceFirst("^\\.?/", ""));
    }

    boolean isNamed(String name) {
      boolean folder = path.isEmpty() || path.endsWith("/");
      return url.isEmpty()
          && (path.equals(name)
              || path.equals(name + Layout.SUFFIX)
              || (folder && name.equals(path + "index.html")));
    }

    boolean is(String name, String itsUrl) {
      return isNamed(name) || url.equals(Optional.of(itsUrl));
    }
  }

  private Withdrawal() {}

  /**
   * Withdraws the versions of a resource that the folder knows, under all its URLs, and removes its
   * exchanges and plain copy.
   *
   * @param earlierOnly whether to keep the current version
   * @throws IllegalArgumentException if the folder has no such resource
   */
  public static RunOutcome run(
      Path signed,
      @Nullable Path stateFolder,
      String resource,
      boolean earlierOnly,
      Consumer<String> warn)
      throws IOException {
    if (stateFolder == null || !Layout.hasRecord(stateFolder)) {
      Layout.requireRoot(signed);
    }
    Target target = Target.of(resource);
    try (Workspace folder = Workspace.open(signed, stateFolder, false, warn)) {
      ValidityStore validity = new ValidityStore(folder);
      List<Current> current = earlierOnly ? List.of() : find(folder, validity, target);
      List<FileOutcome> outcomes = new ArrayList<>();
      for (Current each : current) {
        validity.withdraw(each.url(), each.version());
        ExchangeHead head = each.head();
        outcomes.add(
            outcome(
                each.name(),
                each.url(),
                "copies that never ask last until "
                    + (head == null ? "they expire" : head.expires())));
      }
      withdrawEarlier(folder.state(), validity, target, outcomes);
      if (outcomes.isEmpty() && earlierOnly) {
        throw new SxgException(
            SiteReasons.NO_EARLIER_VERSION,
            "no earlier version of " + resource + " is on record",
            "only a folder with validity data keeps them");
      } else if (outcomes.isEmpty()) {
        throw new IllegalArgumentException(
            "the folder has no exchange for " + resource + "; give its URL or its path");
      }
      folder.saveState();
      for (Current each : current) {
        Path file = folder.found().get(each.name());
        if (file != null) {
          folder.delete(file);
        }
        new PlainCopies(folder).remove(each.name());
      }
      folder.saveState();
      return new RunOutcome(outcomes, null);
    }
  }

  private static void withdrawEarlier(
      FolderRecord state, ValidityStore validity, Target target, List<FileOutcome> outcomes)
      throws IOException {
    state.exchanges.values().forEach(made -> state.earlier.remove(made.version()));
    Set<String> sources = new HashSet<>();
    BiConsumer<String, String> consider =
        (name, url) -> {
          if (target.is(name, url) || target.isNamed(Layout.sourceName(name, url))) {
            sources.add(Layout.sourceName(name, url));
          }
        };
    state.exchanges.forEach((name, made) -> consider.accept(name, made.url()));
    state.earlier.values().forEach(old -> consider.accept(old.name(), old.url()));
    for (Map.Entry<String, FolderRecord.Earlier> entry : state.earlier.entrySet()) {
      FolderRecord.Earlier old = entry.getValue();
      if (sources.contains(Layout.sourceName(old.name(), old.url()))) {
        validity.withdraw(entry.getKey());
        outcomes.add(outcome(old.name(), old.url(), "the earlier version " + entry.getKey()));
      }
    }
  }

  /** Returns the current versions of the file that the target names, under all its URLs. */
  private static List<Current> find(Workspace folder, ValidityStore validity, Target target)
      throws IOException {
    List<Current> all = list(folder, validity, target);
    Set<String> sources = new HashSet<>();
    all.stream()
        .filter(each -> target.is(each.name(), each.url()) || target.isNamed(each.source()))
        .forEach(each -> sources.add(each.source()));
    List<Current> matches = all.stream().filter(each -> sources.contains(each.source())).toList();
    for (Current each : matches) {
      ExchangeHead head = each.head();
      if (head != null) {
        folder.refuseIfNested(each.name(), Objects.requireNonNull(folder.found().get(each.name())));
        checkAnswerable(head);
        validity.note(head);
      }
    }
    return matches;
  }

  private static List<Current> list(Workspace folder, ValidityStore validity, Target target)
      throws IOException {
    List<Current> all = new ArrayList<>();
    for (Map.Entry<String, Path> found : folder.found().entrySet()) {
      try {
        ExchangeHead head = ExchangeHead.read(found.getValue());
        all.add(new Current(found.getKey(), head.url(), head.version(), head));
      } catch (SxgException | AccessDeniedException unreadable) {
        if (target.isNamed(found.getKey())) {
          throw unreadable;
        }
      }
    }
    folder
        .state()
        .exchanges
        .forEach(
            (name, made) -> {
              if (!folder.found().containsKey(name) && validity.canWithdraw(made)) {
                all.add(new Current(name, made.url(), made.version(), null));
              }
            });
    return all;
  }

  private static void checkAnswerable(ExchangeHead head) throws SxgException {
    if (ValidityStore.answerable(head).isEmpty()) {
      throw new SxgException(
          Reason.SIGNATURE_VALIDITY_URL,
          "its holders ask " + head.signatures().get(0).validityUrl() + ", not this folder",
          "publish the withdrawal there, and from now on sign without a validity URL of your own");
    }
  }

  private static FileOutcome outcome(String name, String url, String why) {
    return new FileOutcome(name, Action.WITHDRAWN, why, url, null, null);
  }
}
