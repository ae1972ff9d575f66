'use strict';

class Parser {
  constructor(text) {
    this.text = text;
    this.at = 0;
  }

  value() {
    const first = this.text.charCodeAt(this.at);
    if (first === 91) return this.list();
    if (first === 123) return this.map();
    if (first === 34) return this.string();
    let number = 0;
    for (let char = first; char >= 48 && char <= 57; char = this.text.charCodeAt(++this.at)) number = number * 10 + char - 48;
    return number;
  }

  string() {
    const start = ++this.at;
    while (this.text.charCodeAt(this.at++) !== 34);
    return this.text.slice(start, this.at - 1);
  }

  list() {
    const list = [];
    while (this.text.charCodeAt(this.at++) !== 93) list.push(this.value());
    return list;
  }

  map() {
    const map = new Map();
    while (this.text.charCodeAt(this.at++) !== 125) {
      const key = this.string();
      this.at++;
      map.set(key, this.value());
    }
    return map;
  }
}

exports.run = (size) => {
  const records = [];
  let seed = size | 0;
  for (let i = 0; i < 200; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const bits = seed >>> 12;
    records.push({ id: i, name: `user${bits}`, scores: [bits & 255, bits >> 8, 7], home: { zip: bits } });
  }
  const text = JSON.stringify(records);

  let checksum = 0;
  for (let round = 0; round < size; round++) {
    for (const record of new Parser(text).value()) {
      checksum = (Math.imul(checksum, 31) + record.get('id') + record.get('name').length + record.get('home').get('zip')) | 0;
      for (const score of record.get('scores')) checksum = (checksum + score) | 0;
    }
  }
  return `${checksum}`;
};
