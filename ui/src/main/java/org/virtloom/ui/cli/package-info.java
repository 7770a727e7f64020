/** The command line. It needs no display. */
package org.virtloom.ui.cli;
