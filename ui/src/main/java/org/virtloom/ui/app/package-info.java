/** The start of the window, and the place where its parts are put together. */
package org.virtloom.ui.app;
