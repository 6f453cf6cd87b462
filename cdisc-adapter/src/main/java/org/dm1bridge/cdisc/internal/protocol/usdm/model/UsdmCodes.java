package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.Coding;

/**
 * Translates codes between USDM and FHIR: code systems by systems.csv, and codes by the lists of
 * codes.csv, where the first matching row wins.
 */
public final class UsdmCodes {
  public static final String CDISC = "http://www.cdisc.org";
  private static final String LOCAL_SYSTEM = Fhir.BASE + "CodeSystem/usdm/";
  private static final Pattern URL = Pattern.compile("(?:https?://|urn:)\\S+");
  private final List<TableRow> systems;
  private final Memoizer<String, Predicate<String>> patterns =
      new Memoizer<>(regex -> Pattern.compile(regex).asMatchPredicate());
  private final Map<String, List<TableRow>> lists;

  public UsdmCodes(MappingFiles files) {
    systems = files.rows("protocol/systems.csv");
    lists = files.rows("protocol/codes.csv").stream().collect(groupingBy(row -> row.get("list")));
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
   * A Coding as a Code, or as a plain value if the list translates it to one. A code without a
   * system that the list lacks gives an empty node.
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
    boolean isUrl = name.isEmpty() || URL.matcher(name).matches();
    return lookUp("usdm", name, code, "url")
        .orElseGet(() -> isUrl ? name : LOCAL_SYSTEM + URLEncoder.encode(name, UTF_8));
  }

  private String name(String url, String code) {
    String local = url.startsWith(LOCAL_SYSTEM) ? url.substring(LOCAL_SYSTEM.length()) : null;
    return lookUp("url", url, code, "usdm")
        .orElseGet(() -> local == null ? url : URLDecoder.decode(local, UTF_8));
  }

  private Optional<String> lookUp(String from, String key, String code, String to) {
    return systems.stream()
        .filter(row -> row.get(from).equalsIgnoreCase(key))
        .filter(row -> row.get("pattern").isEmpty() || patterns.get(row.get("pattern")).test(code))
        .map(row -> row.get(to))
        .findFirst();
  }
}
