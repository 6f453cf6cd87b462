/**
 * The page on which a project's field map is checked and edited. Every change is tried on the
 * engine before it is saved, and every patient's value that is shown has passed the gate.
 */
package org.dm1bridge.app.service.setup.map;
