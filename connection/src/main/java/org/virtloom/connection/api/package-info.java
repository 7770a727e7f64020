/** Thin calls and reads, by topic. Only operations, queries and the inventory use them. */
package org.virtloom.connection.api;
