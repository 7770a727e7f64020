/** Forms, commands and notices that all pages are built from. */
package org.virtloom.ui.kit;
