/**
 * Decides whether a field, an Observation or a variable holds a direct identifier, from its label,
 * its surroundings and its values.
 *
 * <p>Start with {@link IdentifierRule}. All words come from terminology/identifier-words.
 */
@NullMarked
package org.dm1bridge.core.internal.identifier;

import org.jspecify.annotations.NullMarked;
