package org.dm1bridge.core.internal.profile.validation;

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
      validation.index(file);
    }
    ProfileValidator validator =
        run.mappings().overlay() == null
            ? ProfileValidator.builtIn()
            : new ProfileValidator(new ProfilePackage(run.mappings()), run.terminology());
    List<RawResource> batch = new ArrayList<>();
    for (InputFile file : files) {
      FhirFiles.scan(
          file,
          new FhirFiles.Handler() {
            @Override
            public void resource(RawResource entry) throws IOException {
              batch.add(entry);
              if (batch.size() == BATCH) {
                validation.flush(batch, validator);
              }
            }

            @Override
            public void broken(String name, int line, String text) {
              // The first pass reported it.
            }
          });
    }
    validation.flush(batch, validator);
    run.tally().checked(validation.total);
  }

  private void index(InputFile file) throws IOException {
    FhirFiles.scan(
        file,
        new FhirFiles.Handler() {
          @Override
          public void resource(RawResource entry) {
            total++;
            Target target =
                new Target(
                    entry.type().intern(), pseudonymOf(entry), Arrays.hashCode(entry.bytes()));
            Target earlier =
                entry.id().isEmpty() || !entry.version().isEmpty()
                    ? null
                    : targets.get(entry.key());
            if (earlier != null && earlier.content() != target.content()) {
              run.report(TWICE.at(entry.file(), entry.line()).in(entry.type() + ".id"));
            }
            entry.aliases().forEach(alias -> targets.put(alias, target));
            if (entry.type().equals("Questionnaire")) {
              remember(entry);
            }
          }

          @Override
          public void broken(String name, int line, String text) {
            run.report(BROKEN.at(name, line));
          }
        });
  }

  /** Any other identifier of a Patient may be a direct one, and so names nobody in a report. */
  private static @Nullable String pseudonymOf(RawResource entry) {
    String prefix = Fhir.PSEUDONYM + "|";
    return entry.type().equals("Patient")
        ? entry.identifiers().stream()
            .filter(one -> one.startsWith(prefix))
            .map(one -> one.substring(prefix.length()))
            .findFirst()
            .orElse(null)
        : null;
  }

  private void remember(RawResource entry) {
    try {
      Questionnaire questionnaire =
          (entry.isXml() ? Fhir.context().newXmlParser() : Fhir.context().newJsonParser())
              .parseResource(Questionnaire.class, entry.text());
      questionnaires.put(questionnaire.getUrl(), questionnaire);
      questionnaires.put(questionnaire.getUrl() + "|" + questionnaire.getVersion(), questionnaire);
    } catch (ca.uhn.fhir.parser.DataFormatException faulty) {
      // The second pass says what is wrong with it.
    }
  }

  private void flush(List<RawResource> batch, ProfileValidator validator) throws IOException {
    Workers.map(
        batch.iterator(),
        entry -> findings(entry, validator),
        findings -> {
          findings.forEach(run::report);
          run.options().progress().update("Checking", ++done, total);
        });
    batch.clear();
  }

  /**
   * A study's own profiles may have rules about any value, so with them every resource is judged on
   * its own.
   */
  private ProfileValidator.Outcome judge(RawResource entry, ProfileValidator validator) {
    ValidationKey likeness =
        entry.isXml() || ownProfiles ? null : ValidationKey.of(entry.type(), entry.bytes());
    if (likeness != null && faultless.contains(likeness.text())) {
      return new ProfileValidator.Outcome(List.of(), likeness.links());
    }
    ProfileValidator.Outcome outcome = validator.check(entry.text(), entry.type(), questionnaires);
    if (likeness != null && outcome.issues().isEmpty() && faultless.size() < MOST_REMEMBERED) {
      faultless.add(likeness.text());
    }
    return likeness == null
        ? outcome
        : new ProfileValidator.Outcome(outcome.issues(), likeness.links());
  }

  private List<Finding> findings(RawResource entry, ProfileValidator validator) {
    ProfileValidator.Outcome outcome = judge(entry, validator);
    List<Finding> findings = new ArrayList<>();
    for (ProfileValidator.Issue issue : outcome.issues()) {
      findings.add(
          new Finding(
              issue.severity(),
              issue.code(),
              issue.advice(),
              null,
              0,
              null,
              INDEX.matcher(issue.location()).replaceAll(""),
              issue.detail().isEmpty() ? null : issue.detail()));
    }
    for (ProfileValidator.Link link : outcome.links()) {
      // The validator checks references to contained resources itself.
      if (!link.reference().startsWith("#")) {
        String alias = ReferenceAliases.of(link.reference());
        Target target = targets.get(alias);
        if (target == null) {
          findings.add(
              DANGLING
                  .in(link.location())
                  .quoting(
                      alias.contains("?") || alias.startsWith("Patient/")
                          ? ReferenceAliases.typeOf(alias)
                          : alias));
        } else if (ReferenceAliases.typeOf(alias).isEmpty()
            && link.reference().equals(entry.subject())
            && !target.type().equals("Patient")
            && Profiles.claim(entry.type()) != null) {
          findings.add(NOT_A_SUBJECT.in(link.location()).quoting(target.type()));
        }
      }
    }
    Target patient = targets.get(ReferenceAliases.of(entry.subject()));
    String subject =
        entry.type().equals("Patient") || patient == null
            ? pseudonymOf(entry)
            : patient.pseudonym();
    return findings.stream()
        .map(finding -> finding.at(entry.file(), entry.line()).about(subject))
        .toList();
  }
}
