/** What is remembered from one run to the next. */
package org.virtloom.ui.settings;
