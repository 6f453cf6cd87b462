package org.dm1bridge.core.spi.study;

import com.google.common.collect.Sets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Reads and writes study.yaml. */
public final class StudyFile {
  public static final String NAME = "study.yaml";

  private static final List<String> KEYS =
      Stream.of(
              List.of(
                  "id",
                  "title",
                  "site",
                  "country",
                  "timezone",
                  "referenceDate",
                  "trialSummary",
                  "consent",
                  "afterWithdrawal",
                  "consentFields",
                  "identifiers",
                  "notIdentifiers",
                  "formerIdentifiers",
                  "freeText",
                  "keepFreeText",
                  "missingDataCodes",
                  "cohort",
                  "qualifiers",
                  "dictionaries"),
              VisitSettings.KEYS,
              Study.FILE_KEYS)
          .flatMap(List::stream)
          .toList();

  private StudyFile() {}

  /** Whether an input file is a study file, by its name. */
  public static boolean isNamed(InputFile file) {
    return file.name()
        .toLowerCase(Locale.ROOT)
        .matches("(.*/)?([^/]*[-_. ])?study([-_. ][^/]*)?\\.ya?ml");
  }

  /**
   * Reads the settings. The files that they name are relative to the study file.
   *
   * @param readable which files it may name
   */
  public static Study read(InputFile file, Predicate<Path> readable) {
    YamlNode root = YamlNode.read(file).allowing(KEYS);
    Map<String, List<String>> summary = new LinkedHashMap<>();
    root.get("trialSummary").entries().forEach((code, values) -> summary.put(code, values.texts()));
    Map<String, List<Path>> files = new LinkedHashMap<>();
    for (String key : Study.FILE_KEYS) {
      files.put(
          key,
          root.get(key).items().stream().map(item -> namedFile(file, item, readable)).toList());
    }
    Set<String> former = fieldNames(root.get("formerIdentifiers"));
    Set<String> identifiers = fieldNames(root.get("identifiers"));
    identifiers.addAll(former);
    return new Study(
        root.get("id").text(),
        root.get("title").text(),
        root.get("site").text(),
        country(root.get("country")),
        timezone(root.get("timezone")),
        referenceDate(root.get("referenceDate")),
        summary,
        "assumed".equals(root.get("consent").oneOf("recorded", "assumed")),
        "keep-earlier".equals(root.get("afterWithdrawal").oneOf("withhold", "keep-earlier")),
        consentFields(root.get("consentFields")),
        identifiers,
        fieldNames(root.get("notIdentifiers")),
        missingDataCodes(root.get("missingDataCodes")),
        files,
        cohort(root.get("cohort")),
        freeText(root.get("freeText")),
        VisitSettings.read(root),
        "clinical".equals(root.get("qualifiers").oneOf("all", "clinical")),
        dictionaries(root.get("dictionaries")),
        fieldNames(root.get("keepFreeText")),
        former);
  }

  private static Study.FreeText freeText(YamlNode node) {
    String code =
        node.oneOf(
            Stream.of(Study.FreeText.values()).map(Study.FreeText::code).toArray(String[]::new));
    return Stream.of(Study.FreeText.values())
        .filter(one -> one.code().equals(code))
        .findFirst()
        .orElse(Study.FreeText.KEEP);
  }

  private static Map<String, String> dictionaries(YamlNode node) {
    Map<String, String> versions = new LinkedHashMap<>();
    for (String name : node.entries().keySet()) {
      String version = node.get(name).text();
      if (version == null) {
        throw node.mistake("give the version of \"" + name + "\", as in \"MedDRA: 27.1\".");
      }
      versions.put(name, version);
    }
    return versions;
  }

  private static Map<String, String> consentFields(YamlNode node) {
    Map<String, String> roles = new TreeMap<>();
    for (String field : node.entries().keySet()) {
      String role = node.get(field).oneOf("consent", "refusal", "withdrawal", "ignore");
      if (role == null) {
        throw node.mistake(
            "say what \"" + field + "\" is: consent, refusal, withdrawal or ignore.");
      }
      roles.put(field.toLowerCase(Locale.ROOT), role);
    }
    return roles;
  }

  private static Set<String> fieldNames(YamlNode node) {
    return node.texts().stream()
        .map(name -> name.toLowerCase(Locale.ROOT))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Path namedFile(InputFile study, YamlNode item, Predicate<Path> readable) {
    String name = String.valueOf(item.text());
    Path path =
        name.indexOf('\0') >= 0
            ? null
            : study.path().toAbsolutePath().resolveSibling(name).normalize();
    if (path == null || !readable.test(path) || !Files.isRegularFile(path)) {
      throw item.mistake("there is no file \"" + name + "\" beside the study file.");
    }
    return path;
  }

  private static @Nullable String country(YamlNode node) {
    String text = node.text();
    if (text == null) {
      return null;
    }
    String code = text.toUpperCase(Locale.ROOT);
    if (Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2).contains(code)) {
      return new Locale("", code).getISO3Country();
    }
    if (!Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA3).contains(code)) {
      throw node.mistake(
          "\""
              + text
              + "\" is not an ISO 3166 country code. Use three letters, such as DEU or USA.");
    }
    return code;
  }

  private static ZoneId timezone(YamlNode node) {
    String text = node.text();
    try {
      return text == null ? ZoneOffset.UTC : ZoneId.of(text);
    } catch (DateTimeException e) {
      String hint = Names.didYouMeanZone(String.valueOf(text));
      throw node.mistake("\"" + text + "\" is not a time zone." + hint);
    }
  }

  private static @Nullable String referenceDate(YamlNode node) {
    String text = node.text();
    if (text == null || !Character.isDigit(text.charAt(0))) {
      return node.oneOf("enrolment", "first-encounter", "last-encounter");
    }
    try {
      return LocalDate.parse(text).toString();
    } catch (DateTimeParseException e) {
      throw node.mistake("\"" + text + "\" is not a date. Write it as YYYY-MM-DD.");
    }
  }

  /** A list of codes, each alone or as REDCap shows it: "UNK, Unknown". */
  private static Map<String, String> missingDataCodes(YamlNode node) {
    Map<String, String> codes = new LinkedHashMap<>();
    for (String text : node.texts()) {
      String[] parts = text.split(",", 2);
      codes.put(parts[0].strip(), parts[parts.length - 1].strip());
    }
    return codes;
  }

  private static Study.Cohort cohort(YamlNode node) {
    node.allowing(List.of("olderThan", "conditions", "minEncounters"));
    for (YamlNode condition : node.get("conditions").items()) {
      if (!String.valueOf(condition.text()).matches("[^|]+\\|[^|]+")) {
        throw condition.mistake(
            "write a condition as system|code, such as \"http://snomed.info/sct|77956009\".");
      }
    }
    return new Study.Cohort(
        node.get("olderThan").count(),
        node.get("conditions").texts(),
        node.get("minEncounters").count());
  }

  /**
   * The settings that converted data needs, so that converting it further gives what converting the
   * source would. The cohort is left out, since it has been selected, and so are the files, which
   * stay with the sender.
   */
  public static String forOutput(Study study) {
    Map<String, @Nullable Object> settings = new LinkedHashMap<>();

    settings.put("id", study.id());
    settings.put("title", study.title());
    settings.put("site", study.site());
    settings.put("country", study.country());
    settings.put(
        "timezone", study.timezone().equals(ZoneOffset.UTC) ? "UTC" : study.timezone().getId());
    settings.put("referenceDate", study.referenceDate());
    Map<String, Object> summary = new LinkedHashMap<>();
    study
        .trialSummary()
        .forEach(
            (code, values) ->
                summary.put(code, values.size() == 1 ? values.get(0) : new ArrayList<>(values)));
    settings.put("trialSummary", summary);
    settings.put("consent", study.consentAssumed() ? "assumed" : null);
    settings.put("afterWithdrawal", study.keepEarlier() ? "keep-earlier" : null);
    settings.put("consentFields", new LinkedHashMap<>(study.consentFields()));
    settings.put(
        "identifiers",
        new ArrayList<>(Sets.difference(study.identifiers(), study.formerIdentifiers())));
    settings.put("formerIdentifiers", new ArrayList<>(study.formerIdentifiers()));
    settings.put("notIdentifiers", new ArrayList<>(study.notIdentifiers()));
    settings.put(
        "freeText", study.freeText() == Study.FreeText.KEEP ? null : study.freeText().code());
    settings.put("keepFreeText", new ArrayList<>(study.keepFreeText()));
    settings.put(
        "missingDataCodes",
        study.missingDataCodes().entrySet().stream()
            .map(code -> code.getKey() + ", " + code.getValue())
            .toList());
    VisitSettings.write(study.visits(), settings);
    settings.put("qualifiers", study.clinicalQualifiers() ? "clinical" : null);
    settings.put("dictionaries", new LinkedHashMap<>(study.dictionaries()));
    settings
        .values()
        .removeIf(value -> value == null || value.equals(Map.of()) || value.equals(List.of()));
    DumperOptions style = new DumperOptions();
    style.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    return new Yaml(style).dump(settings);
  }
}
