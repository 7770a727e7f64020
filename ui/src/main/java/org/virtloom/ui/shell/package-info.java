/** The windows, with their menus, palette and tray. */
package org.virtloom.ui.shell;
