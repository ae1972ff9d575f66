'use strict';

function scan(text) {
  let words = 0;
  let lines = 0;
  let total = 0;
  let at = 0;
  while (at < text.length) {
    const char = text[at];
    if (char >= 48 && char <= 57) {
      let number = 0;
      while (at < text.length && text[at] >= 48 && text[at] <= 57) number = (number * 10 + text[at++] - 48) | 0;
      total = (total + number) | 0;
    } else if (char >= 97 && char <= 122) {
      while (at < text.length && text[at] >= 97 && text[at] <= 122) at++;
      words++;
    } else {
      if (char === 10) lines++;
      at++;
    }
  }
  return (Math.imul(Math.imul(total, 31) + words, 31) + lines) | 0;
}

exports.run = (size) => {
  const pieces = ['alpha ', 'be ', 'gamma\n', 'deltaepsilon, '];
  let text = '';
  let seed = size | 0;
  for (let i = 0; i < 20000; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    text += seed < 0 ? pieces[(seed >>> 20) & 3] : `${seed >>> 16} `;
  }

  const bytes = Buffer.from(text, 'latin1');
  let checksum = 0;
  for (let round = 0; round < size; round++) checksum = (Math.imul(checksum, 31) + scan(bytes)) | 0;
  return `${checksum}`;
};
