/**
 * Quick access to the fields of HAPI's model classes, for walking, pruning and copying elements.
 */
@NullMarked
package org.dm1bridge.core.internal.model;

import org.jspecify.annotations.NullMarked;
