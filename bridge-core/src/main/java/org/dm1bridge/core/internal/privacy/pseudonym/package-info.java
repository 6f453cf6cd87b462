/** The pseudonyms and resource ids that replace those of FHIR input. */
@NullMarked
package org.dm1bridge.core.internal.privacy.pseudonym;

import org.jspecify.annotations.NullMarked;
