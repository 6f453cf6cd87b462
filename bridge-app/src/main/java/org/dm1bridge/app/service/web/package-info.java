/** FIXME */
@NullMarked
package org.dm1bridge.app.service.web;

import org.jspecify.annotations.NullMarked;
