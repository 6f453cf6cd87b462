package org.dm1bridge.core.spi;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.BiPredicate;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.jspecify.annotations.Nullable;

/** A family of input files, such as REDCap's. Found with {@link ServiceLoader}. */
public interface InputFormat {
  /** The kinds of file that it reads, for a user whose file is of none. */
  String description();

  /** Formats claim files in rising order of this. One that would take any table comes last. */
  int rank();

  /**
   * Those of the files that are this format's, by their content. It says of each what it was
   * {@linkplain InputFile#recognisedAs recognised as}.
   */
  List<InputFile> claim(List<InputFile> files, Run run) throws IOException;

  /** Reads the claimed files as far as it takes to group them by subject. */
  Source open(List<InputFile> files, Run run) throws IOException;

  /** Whether the claimed files have a data dictionary, from which a field map can be drafted. */
  default boolean hasDictionary() {
    return false;
  }

  /** The field map that {@code --fields auto} would apply to the claimed files. */
  default FieldMap draftFieldMap(List<InputFile> files, Run run) throws IOException {
    return FieldMap.NONE;
  }

  /** The claimed files' project with its first subjects, or null if the format has no projects. */
  default @Nullable ProjectExcerpt excerpt(List<InputFile> files, Run run) throws IOException {
    return null;
  }

  /**
   * What the claimed files show of their project, or null if the format has no projects.
   *
   * @param gate whether a subject may leave, given whether its source records consent. Without it,
   *     no subject adds to the hints.
   */
  default @Nullable ProjectSurvey survey(
      List<InputFile> files, Run run, @Nullable BiPredicate<SubjectRecord, Boolean> gate)
      throws IOException {
    return null;
  }

  /**
   * What the files that were offered to {@link #claim} say of their project apart from its
   * subjects, or null if the format has no projects.
   */
  default @Nullable ProjectDefinition definition(List<InputFile> files, Run run)
      throws IOException {
    return null;
  }

  /** Opens a server that an input names, or gives null if this format has no servers. */
  default @Nullable Source open(URI server, Run run) throws IOException {
    return null;
  }

  /** A format with rules of its own. Any other is validated by mapping each subject to the hub. */
  interface Validating extends InputFormat {
    /** Checks the claimed files against the format's rules, and tells the run's tally. */
    void validate(List<InputFile> files, Run run) throws IOException;
  }
}
