/** The tabs and wizards of one machine. */
package org.virtloom.ui.machine;
