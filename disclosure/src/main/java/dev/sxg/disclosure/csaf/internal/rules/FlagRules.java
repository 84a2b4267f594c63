package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Test 6.1.33, for one vulnerability: no product has two flags, directly or through a group. */
final class FlagRules {
  /** So many of the largest groups are compared in pairs, whose results are remembered. */
  private static final int PAIRED_GROUPS = 8;

  /** A mention of a product or a group, in the flag with this index. */
  private record Mention(int flag, Value id) {}

  private final ProductGroups groups;
  private final FindingLog log;
  private final Map<String, Mention> flaggedGroups = new LinkedHashMap<>();
  private final Map<String, Mention> flaggedProducts = new LinkedHashMap<>();
  private final Set<String> reported = new HashSet<>();

  FlagRules(ProductGroups groups, FindingLog log) {
    this.groups = groups;
    this.log = log;
  }

  // Every label of CSAF 2.0 is a VEX justification code.
  void check(List<Value> flags) {
    if (flags.size() < 2) {
      return;
    }
    for (int flag = 0; flag < flags.size(); flag++) {
      for (Value id : flags.get(flag).texts("product_ids")) {
        Mention mention = new Mention(flag, id);
        compare(id.text(), flaggedProducts.putIfAbsent(id.text(), mention), mention);
      }
      for (Value id : flags.get(flag).texts("group_ids")) {
        Mention mention = new Mention(flag, id);
        Mention earlier = flaggedGroups.putIfAbsent(id.text(), mention);
        groups.members(id.text()).stream()
            .findFirst()
            .ifPresent(product -> compare(product, earlier, mention));
      }
    }
    flaggedProducts.forEach(
        (product, mention) ->
            groups
                .holding(product, flaggedGroups.keySet())
                .forEach(group -> compare(product, flaggedGroups.get(group), mention)));
    compareGroups();
  }

  private void compareGroups() {
    List<Mention> bySize = new ArrayList<>(flaggedGroups.values());
    bySize.sort(Comparator.comparingInt(group -> -groups.members(group.id().text()).size()));
    List<Mention> largest = new ArrayList<>();
    Map<String, Mention> members = new HashMap<>();
    for (Mention group : bySize) {
      String id = group.id().text();
      if (largest.size() < PAIRED_GROUPS) {
        for (Mention other : largest) {
          groups
              .overlap(other.id().text(), id)
              .ifPresent(product -> compare(product, other, group));
        }
        largest.add(group);
        continue;
      }
      for (String product : groups.sharedMembers(id)) {
        compare(product, members.putIfAbsent(product, group), group);
        for (Mention other : largest) {
          if (groups.members(other.id().text()).contains(product)) {
            compare(product, other, group);
          }
        }
      }
    }
  }

  private void compare(String product, @Nullable Mention one, Mention other) {
    if (one != null && one.flag() != other.flag() && reported.add(product)) {
      Value earlier = (one.flag() < other.flag() ? one : other).id();
      Value later = (one.flag() < other.flag() ? other : one).id();
      log.error(
          "6.1.33",
          later,
          "the product "
              + Quotes.quote(product)
              + " already has a flag, through "
              + earlier.pointer(),
          "give each product one justification");
    }
  }
}
