package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.hl7.fhir.r4.model.Coding;

/**
 * USDM's codes as FHIR's, and back: the names of code systems, and the lists of codes.csv, in which
 * the first row that fits wins.
 */
public final class UsdmCodes {
  public static final String CDISC = "http://www.cdisc.org";
  private static final String OWN = Fhir.BASE + "CodeSystem/usdm/";
  private static final Pattern URL = Pattern.compile("(?:https?://|urn:)\\S+");
  private final List<TableRow> systems;
  private final Map<String, Pattern> patterns = new HashMap<>();
  private final Map<String, List<TableRow>> lists = new HashMap<>();

  public UsdmCodes(MappingFiles files) {
    systems = files.rows("protocol/systems.csv");
    files
        .rows("protocol/codes.csv")
        .forEach(row -> lists.computeIfAbsent(row.get("list"), name -> new ArrayList<>()).add(row));
  }

  public Set<String> listNames() {
    return lists.keySet();
  }

  /** Whether a USDM code system is CDISC's, or the NCI Thesaurus that its codes belong to. */
  static boolean isCdisc(String system) {
    String lower = system.toLowerCase(Locale.ROOT);
    return lower.contains("cdisc") || lower.startsWith("nci") || system.equals(ProtocolUrls.NCIT);
  }

  /** The name that SDTM gives the terminology of a Code. */
  public String sdtmName(UsdmNode code) {
    String system = isCdisc(code.get("codeSystem")) ? CDISC : code.get("codeSystem");
    return systems.stream()
        .filter(row -> row.get("usdm").equalsIgnoreCase(system))
        .map(row -> row.get("sdtm"))
        .findFirst()
        .orElse(system);
  }

  /** A Code or a plain value as FHIR spells it, translated if the list has it. */
  public Coding toFhir(UsdmNode node, String list) {
    UsdmNode code = node.standard();
    String key = code.has("code") ? code.get("code") : code.value();
    for (TableRow row : lists.getOrDefault(list, List.of())) {
      if (row.get("usdm").equals(key)) {
        return new Coding(urlOf(row), row.get("code"), row.get("display"))
            .setVersion(code.get("codeSystemVersion"));
      }
    }
    return new Coding(url(code.get("codeSystem"), key), key, code.get("decode"))
        .setVersion(code.get("codeSystemVersion"));
  }

  /**
   * A Coding as a Code; or, from a list of plain values, as one of those. Empty if a bare value is
   * not in the list.
   */
  public UsdmNode fromFhir(Coding coding, String list) {
    String system = Objects.toString(coding.getSystem(), "");
    String key = Objects.toString(coding.getCode(), "");
    UsdmNode version = UsdmNode.of(Objects.toString(coding.getVersion(), ""));
    for (TableRow row : lists.getOrDefault(list, List.of())) {
      if (row.get("code").equals(key) && urlOf(row).equals(system)) {
        return row.get("decode").isEmpty()
            ? UsdmNode.of(row.get("usdm"))
            : UsdmNode.cdisc(row.get("usdm"), row.get("decode"))
                .set(
                    "codeSystemVersion",
                    system.equals(ProtocolUrls.NCIT) ? version : UsdmNode.none());
      }
    }
    if (system.isEmpty() && !list.isEmpty()) {
      return UsdmNode.none();
    }
    return UsdmNode.code(name(system, key), key, Objects.toString(coding.getDisplay(), ""))
        .set("codeSystemVersion", version);
  }

  private static String urlOf(TableRow row) {
    return row.get("system").equals("ncit") ? ProtocolUrls.NCIT : row.get("system");
  }

  private String url(String name, String code) {
    if (isCdisc(name)) {
      return ProtocolUrls.NCIT;
    }
    return lookUp("usdm", name, code, "url")
        .orElseGet(
            () ->
                name.isEmpty() || URL.matcher(name).matches()
                    ? name
                    : OWN + URLEncoder.encode(name, StandardCharsets.UTF_8));
  }

  private String name(String url, String code) {
    return lookUp("url", url, code, "usdm")
        .orElseGet(
            () ->
                url.startsWith(OWN)
                    ? URLDecoder.decode(url.substring(OWN.length()), StandardCharsets.UTF_8)
                    : url);
  }

  private Optional<String> lookUp(String from, String key, String code, String to) {
    return systems.stream()
        .filter(row -> row.get(from).equalsIgnoreCase(key))
        .filter(
            row ->
                row.get("pattern").isEmpty()
                    || patterns
                        .computeIfAbsent(row.get("pattern"), Pattern::compile)
                        .matcher(code)
                        .matches())
        .map(row -> row.get(to))
        .findFirst();
  }
}
