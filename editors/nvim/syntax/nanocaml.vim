" Keywords, literals and comments. The server colours the names.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,192-214,216-246,248-255,_,'
syntax keyword nanocamlKeyword and as assert begin end exception fun function in lazy let
syntax keyword nanocamlKeyword mutable nonrec of open rec type
syntax keyword nanocamlControl do done downto else for if match then to try when while with
syntax keyword nanocamlOperator asr land lor lsl lsr lxor mod or
syntax keyword nanocamlBoolean true false

syntax match nanocamlOperator "[-!$%&*+/:<=>?@^|~][-!$%&*+./:<=>?@^|~]*"
syntax match nanocamlKeyword "λ\|→\|\\\|->\|;;"
syntax match nanocamlConstructor "\<[A-ZÀ-ÖØ-ÞŠŽŒŸẞ][A-Za-zÀ-ÖØ-ÞŠŽŒŸẞß-öø-ÿšžœ0-9_']*"
syntax match nanocamlNumber "\<\d[0-9_]*\%(\.[0-9_]*\)\=\%([eE][-+]\=\d[0-9_]*\)\="
syntax match nanocamlNumber "\<0[xXoObB][0-9a-fA-F_]\+"
syntax match nanocamlTypeVariable "\<'[a-zß-öø-ÿšžœ][A-Za-zÀ-ÖØ-ÞŠŽŒŸẞß-öø-ÿšžœ0-9_]*"
syntax match nanocamlCharacter "\<'\%([^\\']\|\\\%(\d\d\d\|x\x\x\|o\o\o\o\|.\)\)'"

syntax match nanocamlEscape contained "\\\%(\d\d\d\|x\x\x\|o\o\o\o\|u{\x\+}\|.\|$\)"
syntax region nanocamlString start=+"+ skip=+\\.+ end=+"+ contains=nanocamlEscape,@Spell
syntax region nanocamlString start="{\z([a-z_]*\)|" end="|\z1}" contains=@Spell

syntax keyword nanocamlTodo contained TODO FIXME
" As in OCaml, a string inside a comment hides a closing bracket.
syntax region nanocamlCommentString contained start=+"+ skip=+\\.+ end=+"+
syntax match nanocamlCommentString contained +'\\\="'+
syntax region nanocamlComment start="(\*" end="\*)"
      \ contains=nanocamlComment,nanocamlCommentString,nanocamlTodo,@Spell
syntax sync minlines=200

highlight default link nanocamlKeyword Keyword
highlight default link nanocamlControl Conditional
highlight default link nanocamlOperator Operator
highlight default link nanocamlBoolean Boolean
highlight default link nanocamlConstructor Constant
highlight default link nanocamlNumber Number
highlight default link nanocamlTypeVariable Type
highlight default link nanocamlCharacter Character
highlight default link nanocamlEscape SpecialChar
highlight default link nanocamlString String
highlight default link nanocamlTodo Todo
highlight default link nanocamlCommentString Comment
highlight default link nanocamlComment Comment

let b:current_syntax = 'nanocaml'
