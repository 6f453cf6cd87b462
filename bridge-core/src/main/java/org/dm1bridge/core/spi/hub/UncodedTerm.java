package org.dm1bridge.core.spi.hub;

/**
 * A term that no dictionary has coded, or a code that nothing labels.
 *
 * @param table the study file's key for the tables that could mend it, such as {@code meddra}
 * @param system the code's system by its short name, or "" for a term
 */
public record UncodedTerm(String table, String system, String text) {}
