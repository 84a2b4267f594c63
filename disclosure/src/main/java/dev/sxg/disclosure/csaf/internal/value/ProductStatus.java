package dev.sxg.disclosure.csaf.internal.value;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.List;
import java.util.Locale;

/** The lists of {@code product_status}, the most urgent first. */
public enum ProductStatus {
  KNOWN_AFFECTED(Group.AFFECTED),
  FIRST_AFFECTED(Group.AFFECTED),
  LAST_AFFECTED(Group.AFFECTED),
  UNDER_INVESTIGATION(Group.UNDER_INVESTIGATION),
  FIXED(Group.FIXED),
  FIRST_FIXED(Group.FIXED),
  RECOMMENDED(Group.ANY),
  KNOWN_NOT_AFFECTED(Group.NOT_AFFECTED);

  /** Lists of different groups contradict each other, except for {@link #ANY}. */
  public enum Group {
    AFFECTED,
    UNDER_INVESTIGATION,
    FIXED,
    NOT_AFFECTED,
    ANY
  }

  private final Group group;

  ProductStatus(Group group) {
    this.group = group;
  }

  public Group group() {
    return group;
  }

  public String property() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The product IDs that a vulnerability lists under this status. */
  public List<Value> of(Value vulnerability) {
    return vulnerability.get("product_status").texts(property());
  }
}
