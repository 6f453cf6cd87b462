/**
 * Reads labels and values for the identifier rule, with the words of terminology/identifier-words.
 * Start with {@link LabelClassifier}.
 */
@NullMarked
package org.dm1bridge.core.internal.identifier;

import org.jspecify.annotations.NullMarked;
