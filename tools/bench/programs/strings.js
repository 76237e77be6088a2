// Building, splitting and scanning text, and counting its words in a Map.
const counts = new Map();
let checksum = 0;
for (let round = 0; round < 300; round++) {
  let text = "";
  for (let index = 0; index < 2000; index++) text += `word${(index * 31 + round) % 500} `;
  for (const word of text.trim().split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
  for (let index = 0; index < text.length; index++) checksum = (checksum * 31 + text.charCodeAt(index)) | 0;
}
console.log(counts.size, checksum);
