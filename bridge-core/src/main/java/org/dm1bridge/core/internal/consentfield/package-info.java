/**
 * Recognises a project's own consent and withdrawal questions by their wording. Start with {@link
 * ConsentFieldClassifier}.
 */
@NullMarked
package org.dm1bridge.core.internal.consentfield;

import org.jspecify.annotations.NullMarked;
