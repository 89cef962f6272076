//! A place in a text, whose characters it gives in the keyboard's form.

use super::characters::plain;

pub struct Cursor {
    characters: Vec<char>,
    pub at: usize,
}

impl Cursor {
    pub fn new(typed: &[char]) -> Self {
        let characters = typed.iter().copied().map(plain).collect();
        Self { characters, at: 0 }
    }

    pub fn before(&self, at: usize) -> &[char] {
        &self.characters[..at]
    }

    pub fn rest(&self) -> &[char] {
        &self.characters[self.at..]
    }

    /// Past the end it is a line end.
    pub fn peek(&self, ahead: usize) -> char {
        self.rest().get(ahead).copied().unwrap_or('\n')
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let mut rest = self.rest().iter();
        let found = text.chars().all(|c| rest.next() == Some(&c));
        if found {
            self.at += text.chars().count();
        }
        found
    }

    pub fn run(&mut self, keep: impl Fn(char) -> bool) -> String {
        let run = String::from_iter(self.rest().iter().take_while(|&&c| keep(c)));
        self.at += run.chars().count();
        run
    }

    pub fn digits(&mut self) -> String {
        self.run(|c| c.is_ascii_digit())
    }

    /// A run of digits that are written with these ten characters.
    pub fn digits_of(&mut self, alphabet: &str) -> String {
        let digit = |c| alphabet.chars().zip('0'..='9').find(|pair| pair.0 == c);
        let run = self.run(|c| alphabet.contains(c));
        run.chars().filter_map(digit).map(|pair| pair.1).collect()
    }

    /// What `read` gives. If that is nothing, the cursor stays where it was.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    /// Takes the digits between two marks, as in `[1]`.
    pub fn digits_between(&mut self, open: &str, close: &str) -> Option<String> {
        self.attempt(|cursor| {
            let digits = cursor.eat(open).then(|| cursor.digits())?;
            (!digits.is_empty() && cursor.eat(close)).then_some(digits)
        })
    }

    /// Takes what stands between two brackets, which may be nested.
    pub fn argument(&mut self, open: char, close: char) -> Option<String> {
        self.attempt(|cursor| {
            cursor.run(|c| c == ' ');
            let mut depth = 0;
            let length = cursor.rest().iter().position(|&c| {
                depth += i32::from(c == open) - i32::from(c == close);
                depth <= 0
            });
            let inner = String::from_iter(cursor.rest().get(1..length?)?);
            cursor.at += length? + 1;
            Some(inner)
        })
    }
}
