package dev.sxg.site.internal.withdraw;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.RunOutcome;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Tells the holders of a resource's exchanges to stop using them (section 3.6). */
public final class Withdrawal {
  private record Current(String name, Path file, ExchangeHead head) {}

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
   * Withdraws the versions of a resource that the folder knows, and removes its exchange.
   *
   * @param earlierOnly whether to keep the current version
   * @throws IllegalArgumentException if the folder has no such resource
   */
  public static RunOutcome run(
      Path signed, String resource, boolean earlierOnly, Consumer<String> warn) throws IOException {
    Layout.requireRoot(signed);
    Target target = Target.of(resource);
    try (Workspace folder = Workspace.open(signed, false, warn)) {
      ValidityStore validity = new ValidityStore(folder);
      List<Current> current = earlierOnly ? List.of() : find(folder, target);
      List<FileOutcome> outcomes = new ArrayList<>();
      for (Current each : current) {
        validity.withdraw(each.head());
        Instant expires = each.head().expires();
        outcomes.add(
            outcome(each.name(), each.head().url(), "copies that never ask last until " + expires));
      }
      for (Map.Entry<String, FolderRecord.Earlier> entry : folder.state().earlier.entrySet()) {
        FolderRecord.Earlier old = entry.getValue();
        if (target.is(old.name(), old.url())) {
          validity.withdraw(entry.getKey());
          outcomes.add(outcome(old.name(), old.url(), "the earlier version " + entry.getKey()));
        }
      }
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
        folder.delete(each.file());
      }
      return new RunOutcome(outcomes, null);
    }
  }

  private static List<Current> find(Workspace folder, Target target) throws IOException {
    List<Current> matches = new ArrayList<>();
    for (Map.Entry<String, Path> found : folder.found().entrySet()) {
      boolean named = target.isNamed(found.getKey());
      if (!named && target.url().isEmpty()) {
        continue;
      }
      ExchangeHead head;
      try {
        head = ExchangeHead.read(found.getValue());
      } catch (SxgException damaged) {
        if (named) {
          throw damaged;
        }
        continue;
      }
      if (target.is(found.getKey(), head.url())) {
        folder.refuseIfNested(found.getKey(), found.getValue());
        checkAnswerable(head);
        matches.add(new Current(found.getKey(), found.getValue(), head));
      }
    }
    return matches;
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
