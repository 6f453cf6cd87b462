/**
 * The consent gate, which every output passes.
 *
 * <p>Start with {@link org.dm1bridge.core.internal.consent.ConsentGate}. It reads a subject's
 * Consents before de-identification can take anything out of them, and applies them afterwards. A
 * denial that cannot be evaluated denies, and such a permit permits nothing.
 */
@NullMarked
package org.dm1bridge.core.internal.consent;

import org.jspecify.annotations.NullMarked;
