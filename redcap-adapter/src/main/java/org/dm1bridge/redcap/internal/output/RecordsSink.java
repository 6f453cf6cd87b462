package org.dm1bridge.redcap.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.redcap.internal.fromhub.ImportRowMapper;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;

/** Writes each subject as a REDCap record. */
final class RecordsSink implements Sink<RecordsSink.Encoded> {
  record Encoded(String text, int rows) {}

  private final Project project;
  private final ImportRowMapper mapper;
  private final RecordsFile file;
  private final OutputFolder out;
  private final Run run;
  private final Path bodyFile;
  private final Writer body;
  private long rows;

  RecordsSink(Project project, ImportRowMapper mapper, RecordsFile file, OutputFolder out, Run run)
      throws IOException {
    this.project = project;
    this.mapper = mapper;
    this.file = file;
    this.out = out;
    this.run = run;
    bodyFile = run.scratch().newPath("records");
    body = new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(bodyFile), UTF_8));
  }

  @Override
  public Encoded prepare(SubjectRecord record) {
    List<ImportRow> importRows = mapper.read(record);
    for (ImportRow row : importRows) {
      if ((!row.key().event().isEmpty() && project.layout().events().isEmpty())
          || (!row.key().instance().isEmpty() && !project.layout().repeats())) {
        throw new BridgeException(
            "project-structure-unknown",
            "The data came from a REDCap project with events or repeating forms, which is not described here. Give its Questionnaire resources among the inputs, or its project XML with --dictionary.");
      }
    }
    try {
      return new Encoded(file.encode(importRows), importRows.size());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean onlyReads() {
    return true;
  }

  @Override
  public boolean fixesUnits() {
    return true;
  }

  @Override
  public void write(Encoded record) throws IOException {
    body.append(rows == 0 ? "" : file.separator()).append(record.text());
    rows += record.rows();
  }

  @Override
  public void finish() throws IOException {
    body.close();
    try (OutputStream bytes = out.stream(file.name());
        Writer text = new OutputStreamWriter(bytes, UTF_8)) {
      file.write(
          () -> {
            text.flush();
            Files.copy(bodyFile, bytes);
          },
          text);
    }
    run.tally().output(file.name(), rows);
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
