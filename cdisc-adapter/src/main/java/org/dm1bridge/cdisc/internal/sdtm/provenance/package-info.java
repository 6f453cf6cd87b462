/**
 * Traces rows to the questions that they answer, for --DRVFL and define.xml. Start with
 * ProvenanceCollector.
 */
@NullMarked
package org.dm1bridge.cdisc.internal.sdtm.provenance;

import org.jspecify.annotations.NullMarked;
