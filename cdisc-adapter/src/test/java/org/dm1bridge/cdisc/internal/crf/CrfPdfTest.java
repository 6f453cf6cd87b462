package org.dm1bridge.cdisc.internal.crf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Annotation;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Entry;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Question;
import org.dm1bridge.testing.Poppler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrfPdfTest {
  private static final Pattern WORD =
      Pattern.compile("<word xMin=\"(.*?)\" yMin=\"(.*?)\" xMax=\"(.*?)\" yMax=\"(.*?)\">");

  private static Question question(
      String text, List<String> choices, String matrix, Annotation... annotations) {
    Entry entry = choices.isEmpty() ? Entry.LINE : Entry.ONE_CHOICE;
    return new Question(
        "q", "", text, List.of(), entry, choices, "", "", matrix, List.of(annotations));
  }

  private static Annotation annotation(String domain, String variable) {
    return new Annotation(
        domain + " (A Domain With a Long Label)", variable, true, List.of(domain + "." + variable));
  }

  private static List<String> numbered(String stem, int count) {
    return IntStream.range(0, count).mapToObj(i -> stem + i + "x").toList();
  }

  private static CrfPages write(Path pdf, List<Question> questions) throws IOException {
    try (OutputStream out = Files.newOutputStream(pdf)) {
      return CrfPdf.write(
          "S", "", List.of(new CrfForm("F", "", List.of(), questions)), List.of(), out);
    }
  }

  @Test
  void nothingIsLostOrCoveredHoweverLongItIs(@TempDir Path folder) throws IOException {
    Path pdf = folder.resolve("acrf.pdf");
    List<Question> questions = new ArrayList<>();
    questions.add(question("Country", numbered("choice", 600), "", annotation("DM", "COUNTRY")));
    questions.add(question(String.join(" ", numbered("word", 1500)), List.of(), ""));
    questions.add(question("W".repeat(300), List.of(), "", annotation("QS", "W".repeat(3000))));
    Annotation[] many =
        numbered("D", 70).stream()
            .map(one -> annotation(one, one + "DTC"))
            .toArray(Annotation[]::new);
    questions.add(question("Date", List.of(), "", many));
    for (String row : numbered("row", 60)) {
      questions.add(question(row, List.of("Never", "Often"), "grid", annotation("QS", "QSORRES")));
    }

    CrfPages annotated = write(pdf, questions);

    List<String> pages = Poppler.pages(pdf);
    assertThat(String.join(" ", pages))
        .contains(numbered("choice", 600))
        .contains(numbered("word", 1500))
        .contains(numbered("row", 60))
        .contains(numbered("D", 70).stream().map(one -> one + "DTC").toList());
    assertThat(annotated.of("DM", "COUNTRY"))
        .hasSizeGreaterThan(2)
        .isEqualTo(with("choice", pages));
    assertThat(annotated.of("QS", "QSORRES")).hasSizeGreaterThan(1).isEqualTo(with("Never", pages));
    assertThat(pages).allMatch(page -> page.indexOf("Never") == page.lastIndexOf("Never"));
    for (String page : String.join("", Poppler.pages(pdf, "-bbox")).split("</page>", -1)) {
      assertApart(WORD.matcher(page).results().map(CrfPdfTest::box).toList());
    }
    try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
      for (int i = 0; i < document.getNumberOfPages(); i++) {
        assertApart(
            document.getPage(i).getAnnotations().stream()
                .map(PDAnnotation::getRectangle)
                .map(area -> area.getCOSArray().toFloatArray())
                .toList());
      }
    }
  }

  private static List<Integer> with(String text, List<String> pages) {
    return IntStream.rangeClosed(1, pages.size())
        .filter(page -> pages.get(page - 1).contains(text))
        .boxed()
        .toList();
  }

  private static float[] box(MatchResult word) {
    float[] edges = new float[4];
    IntStream.range(0, 4).forEach(i -> edges[i] = Float.parseFloat(word.group(i + 1)));
    return edges;
  }

  /** Each box is within the page's margins, and clear of all others. */
  private static void assertApart(List<float[]> boxes) {
    for (int i = 0; i < boxes.size(); i++) {
      float[] a = boxes.get(i);
      assertThat(a[0] >= 53 && a[2] <= 583 && a[1] >= 27 && a[3] <= 765).isTrue();
      assertThat(boxes.subList(0, i))
          .noneMatch(b -> a[0] < b[2] && b[0] < a[2] && a[1] + 1 < b[3] && b[1] + 1 < a[3]);
    }
  }

  @Test
  void theEmbeddedFontShowsEuropeanScriptsAndOthersAreSpeltInLatin(@TempDir Path folder)
      throws IOException {
    Path pdf = folder.resolve("acrf.pdf");

    write(pdf, List.of(question("Größe Łódź Βάρος Вес ≥5 µg\n体重\u0007(x)\\", List.of(), "")));

    assertThat(Poppler.pages(pdf).get(1)).contains("Größe Łódź Βάρος Вес ≥5", "ti zhong (x)\\");
    assertThat(Poppler.fonts(pdf))
        .singleElement()
        .asString()
        .containsPattern("Liberation.* yes yes yes");
  }

  @Property(tries = 30, seed = "17")
  void anyTextIsWrappedWithinItsWidth(@ForAll @StringLength(max = 200) String text)
      throws IOException {
    try (PDDocument document = new PDDocument()) {
      PdfFont font = new PdfFont(document);
      List<String> lines = font.wrap(text, 9, 80);
      assertThat(lines).allMatch(line -> font.width(line, 9) <= 80.01);
      assertThat(lines).noneMatch(line -> font.encode(line).matches("<(.{4})*0000.*"));
    }
  }

  @Test
  void labelsLoseTheirMarkupAndKeepTheirWords() {
    assertThat(
            StudyQuestions.plain("<p><b>Dose</b> a<b &amp; 10<sup>9</sup></p><script>x</script>"))
        .isEqualTo("Dose a<b & 10^9");
    assertThat(StudyQuestions.plain("Age <5 or >65")).isEqualTo("Age <5 or >65");
    assertThat(StudyQuestions.plain("<table><tr>\n<td><p>Left</p></td>\n<td>{a}</td></tr></table>"))
        .doesNotContain("\n")
        .isEqualToNormalizingWhitespace("Left | {a}");
  }
}
