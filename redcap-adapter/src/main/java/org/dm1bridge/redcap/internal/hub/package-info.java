/**
 * What both directions between REDCap and the hub share: forms' mapping tables, Questionnaires,
 * answers and identifier fields.
 */
@NullMarked
package org.dm1bridge.redcap.internal.hub;

import org.jspecify.annotations.NullMarked;
