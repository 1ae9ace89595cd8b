/** What the built-in radio adapters share. All of it lives on the adapter's thread. */
package iwf.media.link;
