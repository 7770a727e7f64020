/** The connection list, and the pages about one host. */
package org.virtloom.ui.host;
