package dev.sxg.cert.internal.path;

import static dev.sxg.cert.internal.path.Shapes.fields;
import static dev.sxg.cert.internal.path.Shapes.list;
import static dev.sxg.cert.internal.path.Shapes.oid;
import static dev.sxg.cert.internal.path.Shapes.optional;
import static dev.sxg.cert.internal.path.Shapes.require;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The extensions that Chromium parses in every certificate, critical or not, and their syntax. */
enum ExtensionSyntax {
  SUBJECT_KEY_IDENTIFIER("551d0e", "subjectKeyIdentifier"),
  KEY_USAGE("551d0f", "keyUsage"),
  SUBJECT_ALT_NAME("551d11", "subjectAltName"),
  BASIC_CONSTRAINTS("551d13", "basicConstraints"),
  NAME_CONSTRAINTS("551d1e", "nameConstraints"),
  POLICIES("551d20", "certificatePolicies"),
  POLICY_MAPPINGS("551d21", "policyMappings"),
  AUTHORITY_KEY_IDENTIFIER("551d23", "authorityKeyIdentifier"),
  POLICY_CONSTRAINTS("551d24", "policyConstraints"),
  EXTENDED_KEY_USAGE("551d25", "extKeyUsage"),
  INHIBIT_ANY_POLICY("551d36", "inhibitAnyPolicy"),
  AUTHORITY_INFO_ACCESS("2b06010505070101", "authorityInfoAccess");

  private static final Set<String> OCSP_AND_CA_ISSUERS =
      Set.of("2b06010505073001", "2b06010505073002");
  private static final Set<String> CPS_AND_USER_NOTICE =
      Set.of("2b06010505070201", "2b06010505070202");

  /** The content of the identifier, in hexadecimal. */
  final String id;

  final String label;

  ExtensionSyntax(String id, String label) {
    this.id = id;
    this.label = label;
  }

  void check(byte[] content, boolean critical) throws IOException {
    Der value = StrictDer.of(content);
    switch (this) {
      case SUBJECT_KEY_IDENTIFIER ->
          require(value.tag() == Der.OCTET_STRING, "it is no octet string");
      case KEY_USAGE ->
          require(value.tag() == Der.BIT_STRING && Shapes.bits(value), "it names no usage");
      case SUBJECT_ALT_NAME -> {
        for (Der name : list(value)) {
          generalName(name, false);
        }
      }
      case BASIC_CONSTRAINTS -> basicConstraints(value);
      case NAME_CONSTRAINTS -> nameConstraints(value);
      case POLICIES -> policies(value, critical);
      case POLICY_MAPPINGS -> {
        for (Der mapping : list(value)) {
          oids(fields(mapping, Der.SEQUENCE, 2, 2));
        }
      }
      case AUTHORITY_KEY_IDENTIFIER -> {
        List<Der> parts = optional(fields(value, Der.SEQUENCE, 0, 3), 0x80, 0xa1, 0x82);
        int identifiers = value.startsWith(0x80) ? 1 : 0;
        require(parts.size() - identifiers != 1, "it has only one of issuer and serial number");
      }
      case POLICY_CONSTRAINTS -> {
        for (Der skip : optional(list(value), 0x80, 0x81)) {
          Shapes.count(skip);
        }
      }
      case EXTENDED_KEY_USAGE -> oids(list(value));
      case INHIBIT_ANY_POLICY -> {
        require(value.tag() == Der.INTEGER, "it is no integer");
        Shapes.count(value);
      }
      case AUTHORITY_INFO_ACCESS -> access(value);
    }
  }

  private static void oids(List<Der> elements) throws IOException {
    for (Der element : elements) {
      oid(element);
    }
  }

  private static void basicConstraints(Der value) throws IOException {
    for (Der field : optional(fields(value, Der.SEQUENCE, 0, 2), Shapes.BOOLEAN, Der.INTEGER)) {
      byte[] content = field.octets();
      if (field.tag() == Der.INTEGER) {
        Shapes.count(field);
      } else {
        require(
            content.length == 1 && (content[0] == 0 || content[0] == -1),
            "a boolean is not in DER");
      }
    }
  }

  private static void nameConstraints(Der value) throws IOException {
    for (Der subtrees : optional(list(value), Der.CONTEXT_0, Der.CONTEXT_1)) {
      for (Der subtree : fields(subtrees, subtrees.tag(), 1, Integer.MAX_VALUE)) {
        generalName(fields(subtree, Der.SEQUENCE, 1, 1).get(0), true);
      }
    }
  }

  private static void generalName(Der name, boolean isSubtree) throws IOException {
    switch (name.tag()) {
      case NameRules.EMAIL, NameRules.DNS, NameRules.URI_NAME -> Shapes.ascii(name);
      case NameRules.DIRECTORY ->
          fields(fields(name, name.tag(), 1, 1).get(0), Der.SEQUENCE, 0, Integer.MAX_VALUE);
      case NameRules.ADDRESS -> {
        byte[] bytes = name.octets();
        int parts = isSubtree ? 2 : 1;
        require(bytes.length == 4 * parts || bytes.length == 16 * parts, "an address is cut short");
        require(
            !isSubtree || isPrefix(Arrays.copyOfRange(bytes, bytes.length / 2, bytes.length)),
            "a mask is not a prefix");
      }
      default ->
          require(
              Set.of(0xa0, 0xa3, 0xa5, 0x88).contains(name.tag()), "a name is of no known form");
    }
  }

  private static boolean isPrefix(byte[] mask) {
    BigInteger bits = new BigInteger(1, mask);
    return bits.signum() == 0
        || bits.getLowestSetBit() + bits.bitCount() == mask.length * Byte.SIZE;
  }

  private static void policies(Der value, boolean critical) throws IOException {
    Set<String> seen = new HashSet<>();
    for (Der policy : list(value)) {
      List<Der> parts = fields(policy, Der.SEQUENCE, 1, 2);
      require(seen.add(oid(parts.get(0))), "it names a policy twice");
      for (Der qualifier : parts.size() == 2 ? list(parts.get(1)) : List.<Der>of()) {
        String kind = oid(fields(qualifier, Der.SEQUENCE, 2, 2).get(0));
        require(
            !critical || CPS_AND_USER_NOTICE.contains(kind),
            "it is critical and has an unknown qualifier");
      }
    }
  }

  private static void access(Der value) throws IOException {
    for (Der description : list(value)) {
      List<Der> parts = fields(description, Der.SEQUENCE, 2, 2);
      if (OCSP_AND_CA_ISSUERS.contains(oid(parts.get(0)))
          && parts.get(1).tag() == NameRules.URI_NAME) {
        Shapes.ascii(parts.get(1));
      }
    }
  }
}
