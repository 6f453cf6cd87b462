package org.dm1bridge.cdisc.internal.crf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.junit.jupiter.api.Test;

class CrfPdfTest {
  @Test
  void anAnnotationLongerThanAPageGoesOnOverTheNext() throws IOException {
    List<String> fields = IntStream.range(0, 500).mapToObj(i -> "field_" + i + "_x").toList();
    Crf crf =
        new Crf(
            "S",
            "",
            List.of(
                new Crf.Section(
                    "LB",
                    "Laboratory",
                    List.of(
                        new Crf.Question(
                            "LB.LBORRES",
                            "Result",
                            List.of(),
                            "",
                            List.of(new Crf.Note("REDCap", String.join(", ", fields)))),
                        new Crf.Question("LB.LBORRESU", "Unit", List.of(), "", List.of())))));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Map<String, Integer> pages = CrfPdf.write(crf, bytes);

    StringBuilder drawn = new StringBuilder();
    try (PDDocument pdf = Loader.loadPDF(bytes.toByteArray())) {
      for (PDPage page : pdf.getPages()) {
        try (InputStream content = page.getContents()) {
          drawn.append(new String(content.readAllBytes(), StandardCharsets.US_ASCII));
        }
      }
    }
    assertThat(drawn).contains(fields);
    assertThat(Pattern.compile("(\\S+) Td").matcher(drawn).results())
        .as("the height of each line on its page")
        .allMatch(line -> Double.parseDouble(line.group(1)) >= 34);
    assertThat(pages).containsEntry("LB.LBORRES", 2).containsEntry("LB.LBORRESU", 4);
  }
}
