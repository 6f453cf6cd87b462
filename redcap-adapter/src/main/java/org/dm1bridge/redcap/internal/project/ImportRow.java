package org.dm1bridge.redcap.internal.project;

import java.util.Map;
import java.util.Set;

/**
 * A row for REDCap's import.
 *
 * @param cells raw values by column, without the keys and without blanks
 * @param inexact the columns whose value the hub has in part only. They are blank, or hold an
 *     invented first day or an age without its decimals.
 */
public record ImportRow(
    String record, RowKey key, Map<String, String> cells, Set<String> inexact) {}
