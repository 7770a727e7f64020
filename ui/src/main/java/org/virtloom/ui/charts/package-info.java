/** The history of the charts on the disk, without a window: its files, and what copies the figures there. */
package org.virtloom.ui.charts;
