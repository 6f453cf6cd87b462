/**
 * Recognises a project's own consent and withdrawal questions by their wording, and passes their
 * answers to the consent gate.
 *
 * <p>Start with {@link org.dm1bridge.core.spi.privacy.ConsentFields}.
 */
@NullMarked
package org.dm1bridge.core.internal.consentfield;

import org.jspecify.annotations.NullMarked;
