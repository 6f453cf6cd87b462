package org.dm1bridge.core.internal.privacy;

import org.dm1bridge.core.internal.finding.Finding;

/**
 * Why a subject does not leave.
 *
 * @param reason a few fixed words, by which the report counts subjects
 * @param finding what the user is told
 */
public record Withholding(String reason, Finding finding) {}
