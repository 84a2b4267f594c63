package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Answers questions on product groups without listing their members each time: many vulnerabilities
 * may each name the same large group.
 */
final class ProductGroups {
  private final Map<String, Set<String>> members = new HashMap<>();
  private final Map<String, Set<String>> groupsOfProduct = new HashMap<>();
  private final Map<String, List<String>> sharedMembers = new HashMap<>();
  private final Map<String, Map<String, Optional<String>>> overlaps = new HashMap<>();

  ProductGroups(Value root) {
    for (Value group : ProductTree.groups(root)) {
      String id = group.get("group_id").text();
      for (Value product : group.texts("product_ids")) {
        members.computeIfAbsent(id, unused -> new LinkedHashSet<>()).add(product.text());
        groupsOfProduct.computeIfAbsent(product.text(), unused -> new LinkedHashSet<>(2)).add(id);
      }
    }
  }

  Set<String> members(String group) {
    return members.getOrDefault(group, Set.of());
  }

  /** Those of the given groups that hold a product. */
  Stream<String> holding(String product, Set<String> groups) {
    return common(groupsOf(product), groups);
  }

  /** Those of the given products that no statement names, by itself or through a group. */
  List<Value> notCovered(List<Value> products, List<Value> statements) {
    Map<String, Boolean> covered = new HashMap<>();
    Set<String> named = new HashSet<>();
    for (Value statement : statements) {
      statement.texts("product_ids").forEach(id -> covered.put(id.text(), true));
      statement.texts("group_ids").forEach(id -> named.add(id.text()));
    }
    List<Value> rest = new ArrayList<>();
    for (Value product : products) {
      if (!covered.computeIfAbsent(
          product.text(), id -> holding(id, named).findAny().isPresent())) {
        rest.add(product);
      }
    }
    return rest;
  }

  /** The members of a group that are in some other group too. */
  List<String> sharedMembers(String group) {
    return sharedMembers.computeIfAbsent(
        group,
        unused -> members(group).stream().filter(product -> groupsOf(product).size() > 1).toList());
  }

  /** A product that is in both groups. */
  Optional<String> overlap(String one, String other) {
    return overlaps
        .computeIfAbsent(one, unused -> new HashMap<>())
        .computeIfAbsent(other, unused -> common(members(one), members(other)).findFirst());
  }

  private Set<String> groupsOf(String product) {
    return groupsOfProduct.getOrDefault(product, Set.of());
  }

  private static Stream<String> common(Set<String> one, Set<String> other) {
    return one.size() <= other.size()
        ? one.stream().filter(other::contains)
        : other.stream().filter(one::contains);
  }
}
