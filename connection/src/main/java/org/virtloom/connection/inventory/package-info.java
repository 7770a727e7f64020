/** The current state of a host's machines, from events and polling. */
package org.virtloom.connection.inventory;
