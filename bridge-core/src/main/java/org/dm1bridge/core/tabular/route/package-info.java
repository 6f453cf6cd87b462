/**
 * Turns a subject's resources into the rows of a target's tables.
 *
 * <p>{@link TargetTables} compiles a folder of tables once. For each subject, a {@link Router}
 * chooses each resource's {@link Route} and reads its {@link Row}s, and a {@link RowDelivery} tells
 * the ledger which cells were written. docs/architecture.md shows how to add a target.
 */
@NullMarked
package org.dm1bridge.core.tabular.route;

import org.jspecify.annotations.NullMarked;
