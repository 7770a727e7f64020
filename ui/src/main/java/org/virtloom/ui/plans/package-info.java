/** Backup plans without a window: their files, their runs, the timer, and the alarm when one fails. */
package org.virtloom.ui.plans;
