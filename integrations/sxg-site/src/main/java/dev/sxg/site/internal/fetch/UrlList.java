package dev.sxg.site.internal.fetch;

import dev.sxg.cert.internal.support.Text;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One file of URLs: a sitemap, an index of sitemaps, or text with a URL on each line.
 *
 * @param isIndex whether the URLs are those of sitemaps
 */
public record UrlList(List<WebUrl> urls, boolean isIndex) {
  /** Both limits are those of the sitemap protocol. */
  private static final int MAX_URLS = 50_000;

  public static final int MAX_BYTES = 52_428_800;
  private static final int MAX_DEPTH = 32;
  private static final int SHOWN = 80;
  private static final Pattern URL_START = Pattern.compile("(?i)/|https?://");

  /** Reads a file, gzipped or not, whose paths are on the site's origin. */
  static UrlList read(InputStream content, String name, WebUrl site) throws IOException {
    byte[] bytes = unzipped(content, name);
    if (bytes.length > MAX_BYTES) {
      throw fault(name, "it is over 50 MiB", "split it, and list the parts in a sitemap index");
    }
    String text = Text.decode(bytes);
    try {
      return text.stripLeading().startsWith("<")
          ? ofXml(text.strip(), name, site)
          : ofLines(text.lines().iterator(), name, site);
    } catch (XMLStreamException e) {
      throw fault(
          name,
          "it is not XML: " + String.valueOf(e.getMessage()).replace('\n', ' '),
          "correct it");
    }
  }

  static UrlList ofLines(Iterator<String> lines, String name, WebUrl site) throws SxgException {
    List<WebUrl> urls = new ArrayList<>();
    for (int number = 1; lines.hasNext(); number++) {
      String line = trim(lines.next());
      if (!line.isEmpty() && !line.startsWith("#")) {
        add(urls, line, name + ", line " + number, site);
      }
    }
    return new UrlList(urls, false);
  }

  private static byte[] unzipped(InputStream content, String name) throws IOException {
    InputStream in = new BufferedInputStream(content);
    in.mark(2);
    boolean gzip = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    try (InputStream plain = gzip ? new GZIPInputStream(in) : in) {
      return plain.readNBytes(MAX_BYTES + 1);
    } catch (ZipException | EOFException e) {
      throw fault(name, "it is damaged or cut short", "make it again");
    }
  }

  private static UrlList ofXml(String text, String name, WebUrl site)
      throws XMLStreamException, SxgException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    // With no DTD nothing can expand, and newer JDKs count each &amp; against these.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
    List<WebUrl> urls = new ArrayList<>();
    String root = "";
    int depth = 0;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.DTD) {
        throw fault(name, "it has a DOCTYPE, which no sitemap has", "name the sitemap itself");
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      } else if (event == XMLStreamConstants.START_ELEMENT
          && depth == 2
          && xml.getLocalName().equals("loc")) {
        String place = name + ", line " + xml.getLocation().getLineNumber();
        add(urls, trim(xml.getElementText()), place, site);
      } else if (event == XMLStreamConstants.START_ELEMENT && depth++ == 0) {
        root = xml.getLocalName();
        if (!root.equals("urlset") && !root.equals("sitemapindex")) {
          throw fault(
              name,
              "it starts with <" + root + ">, not <urlset> or <sitemapindex>",
              "name the sitemap itself");
        }
      }
    }
    return new UrlList(urls, root.equals("sitemapindex"));
  }

  private static void add(List<WebUrl> urls, String text, String place, WebUrl site)
      throws SxgException {
    WebUrl url = URL_START.matcher(text).lookingAt() ? site.resolve(text).orElse(null) : null;
    if (url == null) {
      throw fault(
          place,
          "'" + text.substring(0, Math.min(text.length(), SHOWN)) + "' is not a URL",
          "write one URL, or one path that starts with /");
    } else if (urls.size() == MAX_URLS) {
      throw fault(
          place,
          "there are more than 50,000 URLs",
          "split them, and list the parts in a sitemap index");
    }
    urls.add(url.withoutFragment());
  }

  private static String trim(String text) {
    return text.replace('\u00a0', ' ').strip();
  }

  static SxgException fault(String place, String problem, String cure) {
    return new SxgException(
        SiteReasons.URL_LIST, place + ": " + problem + ", so nothing was changed", cure);
  }
}
