/** The interface between libvirt and the rest of Virtloom, with its exceptions, future helpers and clock. */
package org.virtloom.connection.driver;
