/**
 * The field map's targets for consent, withdrawal and enrolment. {@link
 * org.dm1bridge.redcap.internal.roles.RoleRules} says what each cell means, and the writers put it
 * into a Consent or the Patient.
 */
@NullMarked
package org.dm1bridge.redcap.internal.roles;

import org.jspecify.annotations.NullMarked;
