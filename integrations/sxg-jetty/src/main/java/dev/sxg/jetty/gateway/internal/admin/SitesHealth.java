package dev.sxg.jetty.gateway.internal.admin;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.report.Check;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The health of all of a gateway's sites.
 *
 * @param failure why the latest configuration is not in force
 * @param many whether sites are told apart, as they are unless the gateway was built for one
 */
public record SitesHealth(
    Supplier<Map<String, GatewayHealth>> sites, Supplier<Optional<Check>> failure, boolean many) {
  /** One site's trouble must not take the gateway away from the others. */
  public boolean isSigning() {
    return sites.get().values().stream().anyMatch(GatewayHealth::isSigning);
  }

  public List<Check> problems() {
    List<Check> problems = new ArrayList<>();
    failure.get().ifPresent(problems::add);
    sites
        .get()
        .forEach(
            (host, site) ->
                site.problems()
                    .forEach(each -> problems.add(many ? each.with("site", host) : each)));
    return List.copyOf(problems);
  }

  /** Writes the health document, and returns whether anything is being signed. */
  public boolean write(JsonGenerator json) throws IOException {
    boolean signing = isSigning();
    if (many) {
      json.writeStartObject();
      GatewayHealth.writeStatus(json, signing, problems());
      json.writeObjectFieldStart("sites");
      for (var site : sites.get().entrySet()) {
        json.writeFieldName(site.getKey());
        site.getValue().write(json, site.getValue().isSigning());
      }
      json.writeEndObject();
      json.writeEndObject();
    } else {
      sites.get().values().iterator().next().write(json, signing);
    }
    return signing;
  }
}
