/** The hosts and machines that all views share, and the pages about many machines. */
package org.virtloom.ui.fleet;
