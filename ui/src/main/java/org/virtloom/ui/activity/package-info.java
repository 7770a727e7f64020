/** Activity and the alerts on the disk, without a window: the window and the commands share these files. */
package org.virtloom.ui.activity;
