package org.dm1bridge.core.internal.profile.validation;

import ca.uhn.fhir.parser.DataFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.profile.ProfilePackage;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Issue;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Link;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Outcome;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.io.InputFile;
import org.hl7.fhir.r4.model.Questionnaire;
import org.jspecify.annotations.Nullable;

/**
 * {@code bridge validate} for FHIR files: each resource against its profile, and each reference
 * against all of the input.
 */
public final class FhirValidation {
  private static final int BATCH = 512;
  private static final int MOST_REMEMBERED = 10_000;
  private static final Pattern INDEX = Pattern.compile("\\[\\d+]");
  private static final Finding BROKEN =
      Finding.error(
          "invalid-structure", "This line or entry is not a FHIR resource. Correct or remove it.");
  private static final Finding DANGLING =
      Finding.error(
          "dangling-reference",
          "This reference names a resource that is not in the input. Add the resource, or correct the reference.");
  private static final Finding NOT_A_SUBJECT =
      Finding.error("invalid-reference", "This reference names a resource that is not a Patient.");
  private static final Finding TWICE =
      Finding.warning(
          "duplicate-id",
          "Another resource in the input has this type and id, with other content. A server would keep only one of them.");

  /** What the second pass needs to know of a resource that others may name. */
  private record Target(String type, @Nullable String pseudonym, int content) {}

  private final Run run;
  private final Map<String, Target> targets = new HashMap<>();
  private final Map<String, Questionnaire> questionnaires = new HashMap<>();
  private final Set<String> faultless = ConcurrentHashMap.newKeySet();
  private final boolean ownProfiles;
  private long total;
  private long done;

  private FhirValidation(Run run) {
    this.run = run;
    Path overlay = run.mappings().overlay();
    ownProfiles = overlay != null && Files.isDirectory(overlay.resolve("profiles"));
  }

  /** Checks the files, and tells the run's tally. */
  public static void check(List<InputFile> files, Run run) throws IOException {
    FhirValidation validation = new FhirValidation(run);
    for (InputFile file : files) {
      FhirFiles.scan(file, validation.new Indexer());
    }
    ProfileValidator validator =
        run.mappings().overlay() == null
            ? ProfileValidator.builtIn()
            : new ProfileValidator(new ProfilePackage(run.mappings()), run.terminology());
    Checker checker = validation.new Checker(validator);
    for (InputFile file : files) {
      FhirFiles.scan(file, checker);
    }
    checker.flush();
    run.tally().checked(validation.total);
  }

  /** The first pass, which notes what references may name. */
  private final class Indexer implements FhirFiles.Handler {
    @Override
    public void resource(RawResource raw) {
      total++;
      Target target =
          new Target(raw.type().intern(), pseudonymOf(raw), Arrays.hashCode(raw.bytes()));
      Target earlier =
          raw.id().isEmpty() || !raw.version().isEmpty() ? null : targets.get(raw.key());
      if (earlier != null && earlier.content() != target.content()) {
        run.report(TWICE.at(raw.file(), raw.line()).in(raw.type() + ".id"));
      }
      raw.aliases().forEach(alias -> targets.put(alias, target));
      if (raw.type().equals("Questionnaire")) {
        remember(raw);
      }
    }

    @Override
    public void broken(String name, int line, String text) {
      run.report(BROKEN.at(name, line));
    }
  }

  /** The second pass, which checks a batch at a time on all cores. */
  private final class Checker implements FhirFiles.Handler {
    private final ProfileValidator validator;
    private final List<RawResource> batch = new ArrayList<>();

    Checker(ProfileValidator validator) {
      this.validator = validator;
    }

    @Override
    public void resource(RawResource raw) throws IOException {
      batch.add(raw);
      if (batch.size() == BATCH) {
        flush();
      }
    }

    @Override
    public void broken(String name, int line, String text) {
      // The first pass reported it.
    }

    void flush() throws IOException {
      Workers.map(
          batch.iterator(),
          raw -> findings(raw, validator),
          findings -> {
            findings.forEach(run::report);
            run.options().progress().update("Checking", ++done, total);
          });
      batch.clear();
    }
  }

  /** Any other identifier of a Patient may be a direct one, and so names nobody in a report. */
  private static @Nullable String pseudonymOf(RawResource raw) {
    return raw.type().equals("Patient") ? raw.pseudonyms().findFirst().orElse(null) : null;
  }

  private void remember(RawResource raw) {
    try {
      Questionnaire questionnaire =
          (raw.isXml() ? Fhir.context().newXmlParser() : Fhir.context().newJsonParser())
              .parseResource(Questionnaire.class, raw.text());
      questionnaires.put(questionnaire.getUrl(), questionnaire);
      questionnaires.put(questionnaire.getUrl() + "|" + questionnaire.getVersion(), questionnaire);
    } catch (DataFormatException faulty) {
      // The second pass says what is wrong with it.
    }
  }

  /** Skips a resource whose key has passed, unless a study's own profiles may check any value. */
  private Outcome validate(RawResource raw, ProfileValidator validator) {
    ValidationKey key =
        raw.isXml() || ownProfiles ? null : ValidationKey.of(raw.type(), raw.bytes());
    if (key != null && faultless.contains(key.text())) {
      return new Outcome(List.of(), key.links());
    }
    Outcome outcome = validator.check(raw.text(), raw.type(), questionnaires);
    if (key != null && outcome.issues().isEmpty() && faultless.size() < MOST_REMEMBERED) {
      faultless.add(key.text());
    }
    return key == null ? outcome : new Outcome(outcome.issues(), key.links());
  }

  private List<Finding> findings(RawResource raw, ProfileValidator validator) {
    Outcome outcome = validate(raw, validator);
    List<Finding> findings = new ArrayList<>();
    for (Issue issue : outcome.issues()) {
      String field = INDEX.matcher(issue.location()).replaceAll("");
      String value = issue.detail().isEmpty() ? null : issue.detail();
      findings.add(
          new Finding(issue.severity(), issue.code(), issue.advice(), null, 0, null, field, value));
    }
    for (Link link : outcome.links()) {
      // The validator checks references to contained resources itself.
      if (!link.reference().startsWith("#")) {
        String alias = ReferenceAliases.of(link.reference());
        Target target = targets.get(alias);
        if (target == null) {
          boolean personal = alias.contains("?") || alias.startsWith("Patient/");
          String quoted = personal ? ReferenceAliases.typeOf(alias) : alias;
          findings.add(DANGLING.in(link.location()).quoting(quoted));
        } else if (ReferenceAliases.typeOf(alias).isEmpty()
            && link.reference().equals(raw.subject())
            && !target.type().equals("Patient")
            && Profiles.claim(raw.type()) != null) {
          findings.add(NOT_A_SUBJECT.in(link.location()).quoting(target.type()));
        }
      }
    }
    Target patient = targets.get(ReferenceAliases.of(raw.subject()));
    String subject =
        raw.type().equals("Patient") || patient == null ? pseudonymOf(raw) : patient.pseudonym();
    findings.replaceAll(finding -> finding.at(raw.file(), raw.line()).about(subject));
    return findings;
  }
}
