package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.dm1bridge.testing.Output;

/** The gate on generated projects whose consent fields are in a field map. */
class MappedConsentPropertiesTest {
  private static final int SUBJECTS = 120;
  private static final String HEADER =
      "id,redcap_repeat_instrument,redcap_repeat_instance,ok,signed,gone,gone_on,sheet_complete\n";

  /** A made-up export, with the subjects whose last word is a no, and those who only said yes. */
  private record Export(String csv, Set<String> refusing, Set<String> agreeing) {}

  @Property(tries = 3, seed = "16", shrinking = ShrinkingMode.OFF)
  void aMappedRefusalLetsNobodyOutByEitherRoute(@ForAll long seed) throws IOException {
    Path root = Files.createTempDirectory("consent");
    try {
      Export export = export(new Random(seed));
      SmallProject project = project(root, export, "Q1", "Q2", "Q3", "Q4");
      Output fhir = project.with("fields.csv", map("confirmed")).fhir();
      assertThat(subjects(fhir))
          .doesNotContainAnyElementsOf(export.refusing())
          .containsAll(export.agreeing());
      Files.delete(fhir.folder().resolve("fields.csv"));
      assertThat(project.back().stream().map(row -> row.get("id")).collect(Collectors.toSet()))
          .isEqualTo(subjects(fhir));
    } finally {
      MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  @Property(tries = 3, seed = "16", shrinking = ShrinkingMode.OFF)
  void draftedRowsWithholdTheSameSubjectsAsNoMap(@ForAll long seed) throws IOException {
    Path root = Files.createTempDirectory("consent");
    try {
      for (String study :
          List.of("consent: assumed", "afterWithdrawal: keep-earlier", "timezone: UTC")) {
        SmallProject project =
            project(
                    root,
                    export(new Random(seed)),
                    "Informed consent given?",
                    "Date of informed consent",
                    "Consent withdrawn?",
                    "Date of withdrawal of consent")
                .with("study.yaml", study + "\n");
        Set<String> unmapped = subjects(project.fhir());
        assertThat(unmapped).hasSizeBetween(1, SUBJECTS - 1);
        assertThat(subjects(project.with("fields.csv", map("suggested")).fhir()))
            .as(study)
            .isEqualTo(unmapped);
      }
    } finally {
      MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static String map(String basis) {
    return """
        field,target,choices,basis
        ok,consent,1=permit | 2=deny,%1$s
        signed,consent,,%1$s
        gone,withdrawal,,%1$s
        gone_on,withdrawal,,%1$s
        """
        .formatted(basis);
  }

  private static SmallProject project(Path root, Export export, String... labels)
      throws IOException {
    return new SmallProject(root)
        .field("ok", "sheet", "radio", labels[0], "1, Yes | 2, No | 3, Pending")
        .field("signed", "sheet", "text", labels[1], "", "date_ymd")
        .field("gone", "sheet", "yesno", labels[2])
        .field("gone_on", "sheet", "text", labels[3], "", "date_ymd")
        .data(export.csv());
  }

  /** Each instance of the form is a year later than the one before. */
  private static Export export(Random random) {
    Export export = new Export("", new TreeSet<>(), new TreeSet<>());
    StringBuilder csv = new StringBuilder(HEADER);
    for (int subject = 1; subject <= SUBJECTS; subject++) {
      String id = "s" + subject;
      boolean lastIsNo = false;
      boolean onlyYes = true;
      for (int instance = 1, last = 1 + random.nextInt(3); instance <= last; instance++) {
        String ok = pick(random, "1", "1", "1", "2", "3", "");
        String signed = pick(random, "", (2010 + instance) + "-02-01");
        String gone = pick(random, "", "0", "0", "0", "1");
        String goneOn = pick(random, "", "", "", (2010 + instance) + "-09-01");
        boolean no = ok.equals("2") || gone.equals("1") || !goneOn.isEmpty();
        lastIsNo = no || (lastIsNo && (signed.isEmpty() || ok.equals("3")));
        onlyYes &= !no && ok.equals("1");
        csv.append(String.join(",", id, "sheet", "" + instance, ok, signed, gone, goneOn, "2\n"));
      }
      if (lastIsNo || onlyYes) {
        (lastIsNo ? export.refusing() : export.agreeing()).add(id);
      }
    }
    return new Export(csv.toString(), export.refusing(), export.agreeing());
  }

  private static String pick(Random random, String... cells) {
    return cells[random.nextInt(cells.length)];
  }

  private static Set<String> subjects(Output fhir) {
    return fhir.resources("Patient").stream()
        .map(patient -> patient.at("/identifier/0/value").asText())
        .collect(Collectors.toSet());
  }
}
