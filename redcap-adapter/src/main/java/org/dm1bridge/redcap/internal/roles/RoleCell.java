package org.dm1bridge.redcap.internal.roles;

import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a column that bears on consent or enrolment.
 *
 * @param text as it was exported, since a refusal counts even where its cell is invalid or withheld
 * @param usable the cell as it may leave, or null if it was stopped or is a missing-data code
 * @param doubtful whether it was rejected, or is a missing-data code
 */
public record RoleCell(
    FormInstance form,
    ExportColumn column,
    String text,
    @Nullable SourceCell usable,
    boolean doubtful) {}
