// Takes images that are pasted or dropped, has them stored beside the page, and writes their markdown.

import { storeImage } from "./api.js";

/** @typedef {import("./source.js").Source} Source */

/**
 * @param {HTMLTextAreaElement} area
 * @param {(files: File[]) => void} onFiles
 */
export function listenForFiles(area, onFiles) {
  area.addEventListener("paste", (event) => {
    const data = event.clipboardData;
    // Office programs add a picture of the text that was copied.
    const isText = data?.types.includes("text/html") && data.getData("text/plain").trim();
    if (!data?.files.length || isText) return;
    event.preventDefault();
    onFiles([...data.files]);
  });
  // Anywhere in the window, or the browser would leave the editor to show the file.
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onFiles([...event.dataTransfer.files]);
  });
}

/**
 * Gives the names of the files that were stored, and a sentence for each that was not.
 * @param {File[]} files
 * @param {{source: Source, page: string, largestImage: number}} where
 */
export async function insertImages(files, { source, page, largestImage }) {
  const [stored, images, failures] = /** @type {string[][]} */ ([[], [], []]);
  for (const file of files) {
    try {
      if (file.size > largestImage) throw new Error(`The image is larger than ${largestImage >> 20} MB.`);
      const { name } = await storeImage(page, file);
      stored.push(name);
      images.push(`![${altText(file.name)}](${name})`);
    } catch (error) {
      failures.push(`${file.name} was not added. ${error instanceof Error ? error.message : error}`);
    }
  }
  // The writer may have selected something else meanwhile, so nothing is replaced.
  const caret = source.area.selectionEnd;
  if (images.length > 0) source.edits.replace(caret, caret, images.join("\n\n"));
  return { stored, failures };
}

/** @param {string} fileName */
function altText(fileName) {
  const words = fileName.replace(/\.[^.]*$/, "").match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join(" ") ?? "image";
}
