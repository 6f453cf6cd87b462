/** What all pages and endpoints share: request fields, refusals, errors and styles. */
@NullMarked
package org.dm1bridge.app.service.web;

import org.jspecify.annotations.NullMarked;
