package dev.sxg.disclosure.csaf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.function.IntFunction;

/**
 * Prints a valid VEX document of about as many megabytes as its argument says, for measurements. It
 * has one long chain of relationships, and every vulnerability names two large groups.
 */
final class LargeAdvisory {
  private static final int ITEMS_A_MEGABYTE = 1000;

  private LargeAdvisory() {}

  public static void main(String[] args) throws IOException {
    try (Writer out = new BufferedWriter(new OutputStreamWriter(System.out, UTF_8))) {
      write(Integer.parseInt(args[0]), out);
    }
  }

  static void write(int megabytes, Writer out) throws IOException {
    int count = megabytes * ITEMS_A_MEGABYTE;
    out.write(
        json(
            """
        {'document':{'category':'csaf_vex','csaf_version':'2.0','title':'Large',
        'publisher':{'category':'vendor','name':'Example','namespace':'https://example.com'},
        'tracking':{'id':'LARGE','status':'final','version':'1',
        'current_release_date':'2026-01-01T00:00:00Z','initial_release_date':'2026-01-01T00:00:00Z',
        'revision_history':[{'date':'2026-01-01T00:00:00Z','number':'1','summary':'First'}]}},
        'product_tree':{'full_product_names':
        """,
            0));
    list(
        out,
        count,
        i ->
            json(
                """
        {'name':'Package #','product_id':'P#',
        'product_identification_helper':{'purl':'pkg:rpm/example/package-#@1.0?arch=x86_64'}}
        """,
                i));
    out.write(json(",'relationships':", 0));
    list(
        out,
        count,
        i ->
            json(
                """
        {'category':'default_component_of','product_reference':'P#',
        'full_product_name':{'name':'Package # as a component','product_id':'R#'},
        'relates_to_product_reference':"""
                    + (i == 0 ? "'P0'}" : "'R" + (i - 1) + "'}"),
                i));
    out.write(json(",'product_groups':[{'group_id':'PACKAGES','product_ids':", 0));
    list(out, count, i -> json("'P#'", i));
    out.write(json("},{'group_id':'COMPONENTS','product_ids':", 0));
    list(out, count, i -> json("'R#'", i));
    out.write(json("}]},'vulnerabilities':", 0));
    list(
        out,
        count,
        i ->
            json(
                """
        {'cve':'CVE-2026-1000#','notes':[{'category':'description',
        'text':'A flaw was found in package #. With **crafted input**, a remote user can run code.'}],
        'product_status':{'known_affected':['P#'],'known_not_affected':['R#']},
        'flags':[{'label':'component_not_present','group_ids':['COMPONENTS']},
        {'label':'vulnerable_code_not_present','group_ids':['PACKAGES']}],
        'remediations':[{'category':'vendor_fix','details':'Update.','group_ids':['PACKAGES']}],
        'scores':[{'products':['P#'],'cvss_v3':{'version':'3.1','baseScore':10,
        'baseSeverity':'CRITICAL','vectorString':'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:C/C:H/I:H/A:H'}}]}
        """,
                i));
    out.write("}\n");
  }

  private static String json(String template, int number) {
    return template.replace('\'', '"').replace("#", Integer.toString(number));
  }

  private static void list(Writer out, int count, IntFunction<String> item) throws IOException {
    for (int i = 0; i < count; i++) {
      out.write((i == 0 ? "[" : ",") + item.apply(i));
    }
    out.write("]");
  }
}
