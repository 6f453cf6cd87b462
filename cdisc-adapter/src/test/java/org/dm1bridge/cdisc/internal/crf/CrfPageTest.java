package org.dm1bridge.cdisc.internal.crf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class CrfPageTest {
  @Test
  void everyTextIsEscaped() throws IOException {
    String text = "<x>&\"'\n\0{{title}}";
    Crf.Question open =
        new Crf.Question(text, text, List.of(), text, List.of(new Crf.Note(text, text)));
    Crf.Question closed = new Crf.Question(text, text, List.of(text), "", List.of());
    StringWriter page = new StringWriter();
    CrfPage.write(
        new Crf(text, text, List.of(new Crf.Section(text, text, List.of(open, closed)))), page);
    assertThat(page.toString())
        .doesNotContain("<x>")
        .contains("<div>○ &lt;x&gt;&amp;&quot;'&#10; {{title}}</div>\n");
  }
}
