/** What touches JavaFX's internals or the desktop. Each part has a fallback. */
package org.virtloom.ui.platform;
