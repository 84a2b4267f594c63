package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Link;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.node.ThematicBreak;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Renders the Markdown of an advisory, which a stranger may have written. */
public final class Markdown {
  static final int MAX_LENGTH = 100_000;

  private static final int MAX_NESTING = 32;
  private static final int MAX_CELLS = 20_000;

  /** A reference of three characters can repeat an address of thousands. */
  private static final int MAX_LINK_GROWTH = 20;

  private static final int TOP_HEADING = 4;
  private static final List<Extension> EXTENSIONS =
      List.of(
          TablesExtension.builder().maxCells(MAX_CELLS).build(), StrikethroughExtension.create());
  private static final Parser PARSER =
      Parser.builder()
          .extensions(EXTENSIONS)
          .enabledBlockTypes(
              new LinkedHashSet<>(
                  List.of(
                      BlockQuote.class,
                      Heading.class,
                      FencedCodeBlock.class,
                      ThematicBreak.class,
                      ListBlock.class,
                      IndentedCodeBlock.class)))
          .maxOpenBlockParsers(MAX_NESTING)
          .maxInlineNesting(MAX_NESTING)
          .build();

  // Many advisories hold plain text, whose line breaks matter.
  private static final HtmlRenderer RENDERER =
      HtmlRenderer.builder()
          .extensions(EXTENSIONS)
          .escapeHtml(true)
          .sanitizeUrls(true)
          .softbreak("<br>\n")
          .build();

  private static final Pattern TAG =
      Pattern.compile("</?[A-Za-z][A-Za-z0-9-]*+(?:[\\s/][^<>]*+)?>");

  private Markdown() {}

  /** The first piece of raw HTML in a text. Code is not HTML, except in a text past a limit. */
  public static Optional<String> firstHtml(String text) {
    if (text.indexOf('<') < 0) {
      return Optional.empty();
    }
    Optional<Node> document = parse(text);
    if (document.isEmpty()) {
      return TAG.matcher(text).results().map(MatchResult::group).findFirst();
    }
    List<String> found = new ArrayList<>();
    document
        .get()
        .accept(
            new AbstractVisitor() {
              @Override
              public void visit(HtmlInline html) {
                found.add(html.getLiteral());
              }
            });
    return found.stream().findFirst();
  }

  static void write(Value text, Html html) {
    if (!text.text().isEmpty()) {
      html.element(
          "div class='prose'",
          () ->
              parse(text.text())
                  .ifPresentOrElse(
                      document -> html.markup(RENDERER.render(document)),
                      () -> html.lines("p", text.text())));
    }
  }

  /** Empty if the text is past a limit, and is to be shown plain. */
  private static Optional<Node> parse(String text) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    try {
      Node document = PARSER.parse(text);
      Disarmer disarmer = new Disarmer();
      document.accept(disarmer);
      return disarmer.linkCharacters > (long) MAX_LINK_GROWTH * text.length()
          ? Optional.empty()
          : Optional.of(document);
    } catch (IllegalArgumentException tooManyCells) {
      return Optional.empty();
    }
  }

  /** Takes out images and unsafe links, links bare URLs, and ranks headings below the page's. */
  private static final class Disarmer extends AbstractVisitor {
    private long linkCharacters;
    private boolean inLink;

    @Override
    public void visit(Heading heading) {
      heading.setLevel(Math.min(6, heading.getLevel() + TOP_HEADING - 1));
      visitChildren(heading);
    }

    @Override
    public void visit(Text text) {
      if (!inLink) {
        BareUrls.split(
            text.getLiteral(),
            plain -> text.insertBefore(new Text(plain)),
            url -> text.insertBefore(link(url, url)));
        text.unlink();
      }
    }

    @Override
    public void visit(Link link) {
      boolean outer = inLink;
      inLink |= Html.isSafeLink(link.getDestination());
      visitChildren(link);
      inLink = outer;
      // One long title could be repeated by thousands of references to it.
      link.setTitle(null);
      if (inLink) {
        unwrap(link, "");
      } else if (Html.isSafeLink(link.getDestination())) {
        linkCharacters += link.getDestination().length();
      } else {
        unwrap(link, " [link removed]");
      }
    }

    @Override
    public void visit(Image image) {
      visitChildren(image);
      // HTML allows no link inside another.
      if (inLink || !Html.isSafeLink(image.getDestination())) {
        unwrap(image, " [image removed]");
        return;
      }
      linkCharacters += image.getDestination().length();
      image.insertAfter(link(image.getDestination(), "[image]"));
      unwrap(image, " ");
    }

    private static Link link(String url, String label) {
      Link link = new Link(url, null);
      link.appendChild(new Text(label));
      return link;
    }

    private static void unwrap(Node node, String remark) {
      while (node.getFirstChild() != null) {
        node.insertBefore(node.getFirstChild());
      }
      node.insertBefore(new Text(remark));
      node.unlink();
    }
  }
}
