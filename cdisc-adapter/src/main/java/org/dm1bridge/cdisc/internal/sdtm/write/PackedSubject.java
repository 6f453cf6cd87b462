package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.Map;
import java.util.Set;

/**
 * A subject, ready to be written.
 *
 * @param blocks by dataset
 */
record PackedSubject(String id, Map<String, RowBlock> blocks, Set<DeferredNames.Use> names) {}
