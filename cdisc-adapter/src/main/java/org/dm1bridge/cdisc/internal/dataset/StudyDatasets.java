package org.dm1bridge.cdisc.internal.dataset;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The datasets of one study.
 *
 * @param title the study's title, or ""
 * @param qualifiers what is known of supplemental qualifiers, by domain and QNAM, as in {@code
 *     DM.RACE1}
 * @param collected whether they were read from CDASH forms, so that what SDTM derives is still to
 *     be derived
 */
public record StudyDatasets(
    String studyId,
    String title,
    List<Dataset> datasets,
    Map<String, Column> qualifiers,
    boolean collected,
    Provenance provenance,
    RowSources sources) {

  public StudyDatasets(
      String studyId,
      String title,
      List<Dataset> datasets,
      Map<String, Column> qualifiers,
      boolean collected,
      Provenance provenance) {
    this(studyId, title, datasets, qualifiers, collected, provenance, RowSources.NONE);
  }

  public StudyDatasets(
      String studyId,
      String title,
      List<Dataset> datasets,
      Map<String, Column> qualifiers,
      boolean collected) {
    this(studyId, title, datasets, qualifiers, collected, Provenance.NONE);
  }

  public StudyDatasets(String studyId, String title, List<Dataset> datasets) {
    this(studyId, title, datasets, Map.of(), false);
  }

  public StudyDatasets {
    datasets = List.copyOf(datasets);
  }

  /** This study with other datasets. */
  public StudyDatasets with(List<Dataset> others) {
    return new StudyDatasets(studyId, title, others, qualifiers, collected, provenance, sources);
  }

  /** This study with what ties its rows back to their source. */
  public StudyDatasets with(RowSources known) {
    return new StudyDatasets(studyId, title, datasets, qualifiers, collected, provenance, known);
  }

  /** The dataset of this name, or null. */
  public @Nullable Dataset find(String name) {
    return datasets.stream()
        .filter(dataset -> dataset.name().equals(name))
        .findFirst()
        .orElse(null);
  }
}
