/** Projects: a study's dictionary, settings, field map and coding tables, kept in versions. */
@NullMarked
package org.dm1bridge.app.service.project;

import org.jspecify.annotations.NullMarked;
