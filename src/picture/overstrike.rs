//! The APL symbols that are typed as two characters on one spot.

/// Each is two parts, and what they make.
const SYMBOLS: [[char; 3]; 29] = [
    ['○', '\\', '⍉'],
    ['○', '∣', '⌽'],
    ['○', '-', '⊖'],
    ['○', '⋆', '⍟'],
    ['○', '¨', '⍥'],
    ['⎕', '÷', '⌹'],
    ['⎕', '\'', '⍞'],
    ['⎕', '←', '⍇'],
    ['⎕', '→', '⍈'],
    ['⎕', '∘', '⌻'],
    ['∆', '∣', '⍋'],
    ['∆', '_', '⍙'],
    ['∇', '∣', '⍒'],
    ['∇', '∼', '⍫'],
    ['∘', '∩', '⍝'],
    ['∘', '⊥', '⍎'],
    ['∘', '⊤', '⍕'],
    ['∘', '¨', '⍤'],
    ['∼', '∧', '⍲'],
    ['∼', '∨', '⍱'],
    ['∼', '¨', '⍨'],
    ['-', '/', '⌿'],
    ['-', '\\', '⍀'],
    ['-', ',', '⍪'],
    ['⊥', '⊤', '⌶'],
    ['\'', '.', '!'],
    ['[', ']', '⌷'],
    ['∊', '_', '⍷'],
    ['⍳', '_', '⍸'],
];

/// In either order.
pub fn overstruck(one: char, other: char) -> Option<char> {
    let is_it = |&&[first, second, _]: &&[char; 3]| {
        (first, second) == (one, other) || (first, second) == (other, one)
    };
    SYMBOLS.iter().find(is_it).map(|&[.., symbol]| symbol)
}
